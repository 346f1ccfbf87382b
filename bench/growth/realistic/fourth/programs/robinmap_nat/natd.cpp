#include "conntrack.hpp"
#include <queue>
#include <random>
#include <set>
#include <vector>

static std::set<uint32_t> loadBlocklist(std::mt19937_64 &rng) {
  std::set<uint32_t> blocked;
  while (blocked.size() < 12000)
    blocked.insert(rng());
  return blocked;
}

int main() {
  std::mt19937_64 rng(5);
  const auto blocked = loadBlocklist(rng);
  nat::Conntrack table;
  std::queue<std::vector<char>> egress;
  uint64_t tuple = 0;
  for (uint32_t now = 0; now < 240000; now++) {
    bool scan = rng() % 10 == 0;
    if (now % 6 == 0)
      tuple = rng();
    if (blocked.count(tuple))
      continue;
    egress.emplace(64 + rng() % 1400, table.translate(scan ? rng() : tuple, !scan, now));
    while (egress.size() > 20 + now % 9000 / 50)
      egress.pop();
    if (now % 2000 == 0)
      table.sweep(now);
  }
}
