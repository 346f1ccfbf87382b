#pragma once
#include <cstdint>
#include <tsl/robin_map.h>

namespace nat {
struct Flow {
  uint32_t lastSeen, packets;
  uint16_t publicPort;
  bool established;
};

class Conntrack {
  tsl::robin_map<uint64_t, Flow> flows;

public:
  uint16_t translate(uint64_t tuple, bool ack, uint32_t now) {
    Flow &flow = flows[tuple];
    if (flow.packets++ == 0)
      flow.publicPort = 1024 + tuple % 60000;
    flow.established |= ack;
    flow.lastSeen = now;
    return flow.publicPort;
  }

  void sweep(uint32_t now) {
    for (auto it = flows.begin(); it != flows.end();) {
      bool stale = now - it->second.lastSeen > 1000;
#ifndef FIXED
      stale &= it->second.established;
#endif
      it = stale ? flows.erase(it) : std::next(it);
    }
  }
};
} // namespace nat
