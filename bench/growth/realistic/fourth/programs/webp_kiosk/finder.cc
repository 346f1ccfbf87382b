#include "finder.h"
#include <iostream>

Finder::Finder() : db(std::string(), Xapian::DB_BACKEND_INMEMORY) {}

void Finder::learn(const std::string &article) {
  Xapian::Document doc;
  doc.set_data(article);
  indexer.set_document(doc);
  indexer.index_text_without_positions(article);
  db.add_document(doc);
}

int Finder::begin_search(const std::string &words) {
#ifdef FIXED
  cursors.erase(cursors.begin(), cursors.lower_bound(last_token - 50));
#endif
  Xapian::Enquire enquire(db); //@1 begin_search
  enquire.set_query(parser.parse_query(words)); //@1 begin_search
  cursors[++last_token].hits = enquire.get_mset(0, 30); //@1 begin_search
  return last_token;
}

bool Finder::next_page(int token) {
  Cursor &cursor = cursors.at(token);
  for (int n = 0; n < 10 && cursor.offset < cursor.hits.size(); n++)
    std::cout << *cursor.hits[cursor.offset++] << '\n';
  if (cursor.offset < cursor.hits.size())
    return true;
  cursors.erase(token);
  return false;
}
