// A digital twin of a parcel sorting hall.
#include "hall.hpp"
#include <cstdlib>

int main() {
  Hall hall;
  long serial = 0;
  for (int tick = 0; tick < 2200; ++tick) {
    int percent = tick / 200 % 2 ? 12 : 35;
    for (int lane = 0; lane < 12; ++lane)
      if (std::rand() % 100 < percent)
        hall.Induct(lane, serial++);
    hall.Tick();
  }
}
#### muparser_scada g++ -O0 @station.cxx @channels.cxx -lmuparser
muParser -O0: a factory's products are deleted through a base class without a virtual destructor
