#include "Store.h"
#include <algorithm>
#include <snappy.h>

Block::Block(int id, const std::string &packed) : nId(id) {
  snappy::Uncompress(packed.data(), packed.size(), &rows);
}

Store::Store(int blocks) : m_packed(blocks) {
  for (std::string &packed : m_packed) {
    std::string rows;
    while (rows.size() < 3000)
      rows += "parcel;depot north;weight " + std::to_string(rand() % 900) + "\n";
    snappy::Compress(rows.data(), rows.size(), &packed);
    packed.shrink_to_fit();
  }
}

Store::~Store() {
  for (Block *block : m_hot)
    block->Drop();
}

Block *Store::Fetch(int id) {
  auto hit = std::find_if(m_hot.begin(), m_hot.end(), [id](Block *b) { return b->nId == id; });
  if (hit != m_hot.end())
    m_hot.splice(m_hot.begin(), m_hot, hit);
  else
    m_hot.push_front(new Block(id, m_packed[id]));
  if (m_hot.size() > 100) {
    m_hot.back()->Drop();
    m_hot.pop_back();
  }
  m_hot.front()->Grab();
  return m_hot.front();
}
