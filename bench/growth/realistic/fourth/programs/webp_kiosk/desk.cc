// Searches a help desk's articles. It answers at once, and indexes the archive between requests.
#include "finder.h"
#include <cstdlib>

static std::string phrase(int words) {
  std::string text;
  while (words--)
    text += "topic" + std::to_string(rand() % 600) + ' ';
  return text;
}

static void visitor(Finder &finder) {
  int token = finder.begin_search(phrase(1 + rand() % 2));
  while (finder.next_page(token) && rand() % 4) {
  }
}

int main() {
  Finder finder;
  int archive = 900;
  for (int turn = 0; turn < 3000; turn++) {
    for (int n = 0; n < 3 && archive; n++, archive--)
      finder.learn(phrase(25));
    visitor(finder);
  }
}
#### poco_kitchen g++ -O2 @src/Kitchen.cpp @src/Screen.cpp -lPocoFoundation
POCO -O2: observers are never removed, and so neither are their screens; a reference count is raised once too often on voided tickets
