// Keeps a document for each lorry, from its tracker's messages.
#include "Depot.h"
#include <random>

int main() {
  std::mt19937 rng(3);
  fleet::Depot depot;
  for (int shift = 0; shift < 9; ++shift) {
    if (shift)
      depot.closeShift();
    for (int n = 1800 + rng() % 2000; n--;) {
      std::string line = R"({"plate":"KX-)" + std::to_string(rng() % 400) + R"(","at":[51.2,)" + std::to_string(n) + "]";
      if (rng() % 16 == 0)
        line += R"(,"alert":{"code":"HARSH_BRAKING","g":0.7,"note":"deceleration above the fleet's limit"})";
      depot.ingest(line + "}");
    }
  }
}
#### box2d_sorter g++ -O2 @sim.cpp @hall.cpp -lbox2d
Box2D -O2: rejected parcels' bodies are disabled instead of destroyed; live parcels come from the same lines
