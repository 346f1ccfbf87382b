// Accounts for traffic by flow, from simulated packet headers. Flows that never send FIN have to time out.
#include <absl/container/btree_map.h>
#include <absl/container/flat_hash_map.h>
#include <absl/strings/str_cat.h>
#include <cstdint>
#include <iostream>
#include <random>
#include <vector>

namespace netmon {

struct Packet {
  uint64_t flow;
  uint32_t address, length;
  bool fin;
};

struct FlowStats {
  uint64_t packets = 0, bytes = 0, last_seen = 0;
};

class FlowTable {
public:
  FlowTable() {
    for (uint32_t i = 0; i < 12000; ++i)
      owners_[i << 18] = absl::StrCat("AS", 64000 + i, " Regional Networks Ltd");
  }

  void Account(const Packet &packet, uint64_t now) {
    FlowStats &stats = flows_[packet.flow];
    stats = {stats.packets + 1, stats.bytes + packet.length, now};
    if (!packet.fin)
      return;
    finished_.push_back(absl::StrCat(std::prev(owners_.upper_bound(packet.address))->second, " ", stats.bytes));
    flows_.erase(packet.flow);
  }

  void Export(uint64_t now) {
    for (const std::string &record : finished_)
      std::cout << record << '\n';
    finished_ = std::vector<std::string>();
#ifdef FIXED
    absl::erase_if(flows_, [now](const auto &flow) { return flow.second.last_seen + 60000 < now; });
#endif
  }

private:
  absl::btree_map<uint32_t, std::string> owners_;
  absl::flat_hash_map<uint64_t, FlowStats> flows_;
  std::vector<std::string> finished_;
};

} // namespace netmon

int main() {
  std::mt19937_64 random;
  std::vector<uint64_t> active(2000);
  for (uint64_t &flow : active)
    flow = random();
  netmon::FlowTable table;
  for (uint64_t now = 1; now <= 2000000; ++now) {
    uint64_t &flow = active[random() % active.size()];
    const bool last = random() % 10 == 0;
    table.Account({flow, uint32_t(flow), uint32_t(60 + random() % 1400), last && random() % 5 != 0}, now);
    if (last)
      flow = random();
    if (now % 30000 == 0)
      table.Export(now);
  }
}
