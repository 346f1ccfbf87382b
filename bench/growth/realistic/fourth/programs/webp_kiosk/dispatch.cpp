// Tells riders when their taxi reaches the pickup point.
#include "fences.hpp"
#include <cmath>
#include <iostream>
#include <random>

struct Call {
  int ride;
  double x, y;
};

int main() {
  std::mt19937 rng(5);
  std::uniform_real_distribution<double> place(0, 18);
  Fences fences;
  fences.load_zones(18);
  std::multimap<int, Call> due;
  for (int minute = 0, ride = 0; minute < 1000; minute++) {
    for (int n = rng() % int(9 + 6 * std::sin(minute / 40.)); n--;) {
      Call call{ride++, place(rng), place(rng)};
      if (fences.watch_pickup(call.ride, call.x, call.y))
        due.emplace(minute + 5 + rng() % 50, call);
    }
    for (auto it = due.begin(); it != due.end() && it->first <= minute; it = due.erase(it)) {
      std::cout << fences.arrived(it->second.ride, it->second.x, it->second.y) << '\n';
      fences.finish(it->second.ride);
    }
  }
}
#### cryptopp_tunnel g++ -O2 @Concentrator.cpp @Peer.cpp -lcryptopp -pthread
Crypto++ -O2, three threads: a peer that rekeys is kept alive by its own callback, a shared_ptr cycle
