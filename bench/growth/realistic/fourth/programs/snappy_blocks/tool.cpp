#include "Store.h"
#include <functional>

static void Scan(Store &store, int from, const std::function<bool(const std::string &)> &visit) {
  for (int id = from; id < from + 4; id++) {
    Block *block = store.Fetch(id);
    if (!visit(block->rows)) {
#ifdef FIXED
      block->Drop();
#endif
      return;
    }
    block->Drop();
  }
}

int main() {
  Store store(600);
  size_t bytes = 0;
  for (int query = 0; query < 4000; query++) {
    bool firstOnly = rand() % 14 == 0;
    Scan(store, rand() % 596, [&](const std::string &rows) {
      bytes += rows.size();
      return !firstOnly;
    });
  }
  return bytes == 0;
}
