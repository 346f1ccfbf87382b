#pragma once
#include <cctz/time_zone.h>
#include <functional>
#include <map>
#include <string>

namespace agenda {
using Instant = cctz::time_point<cctz::seconds>;

class Book {
public:
  void schedule(const std::string &key, Instant at, std::function<void()> action);
  void advance(Instant now);

private:
  std::multimap<Instant, std::pair<std::string, std::function<void()>>> due_;
  std::map<std::string, Instant> byKey_;
};
} // namespace agenda
