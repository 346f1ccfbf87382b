#pragma once
#include <list>
#include <string>
#include <vector>

class Counted {
public:
  void Grab() { ++m_nRefs; }
  void Drop() {
    if (--m_nRefs == 0)
      delete this;
  }

protected:
  virtual ~Counted() = default;

private:
  int m_nRefs = 1;
};

struct Block : Counted {
  Block(int id, const std::string &packed);
  int nId;
  std::string rows;
};

class Store {
public:
  explicit Store(int blocks);
  ~Store();
  // The caller drops the block.
  Block *Fetch(int id);

private:
  std::vector<std::string> m_packed;
  std::list<Block *> m_hot;
};
