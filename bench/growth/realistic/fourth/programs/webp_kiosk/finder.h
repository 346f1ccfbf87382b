#pragma once
#include <map>
#include <xapian.h>

class Finder {
public:
  Finder();
  void learn(const std::string &article);
  int begin_search(const std::string &words);
  bool next_page(int token);

private:
  struct Cursor {
    Xapian::MSet hits;
    unsigned offset = 0;
  };
  Xapian::WritableDatabase db;
  Xapian::TermGenerator indexer;
  Xapian::QueryParser parser;
  std::map<int, Cursor> cursors;
  int last_token = 0;
};
