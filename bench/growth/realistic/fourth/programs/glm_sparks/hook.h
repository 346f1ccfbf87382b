#pragma once
#include <functional>
#include <map>

namespace eng {
template <class... Args> class Hook {
  std::map<int, std::function<void(Args...)>> taps;
  int serial = 0;

public:
  template <class F> int tap(F f) {
    taps.emplace(++serial, std::move(f));
    return serial;
  }
  void untap(int id) { taps.erase(id); }
  void operator()(Args... args) const {
    for (auto &entry : taps)
      entry.second(args...);
  }
};
} // namespace eng
