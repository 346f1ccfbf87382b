#include "agenda.h"

namespace agenda {
void Book::schedule(const std::string &key, Instant at, std::function<void()> action) {
  if (!byKey_.emplace(key, at).second)
    return;
  due_.emplace(at, std::make_pair(key, std::move(action)));
}

void Book::advance(Instant now) {
  while (!due_.empty() && due_.begin()->first <= now) {
    auto entry = due_.extract(due_.begin());
    entry.mapped().second();
#ifdef FIXED
    byKey_.erase(entry.mapped().first);
#endif
  }
}
} // namespace agenda
