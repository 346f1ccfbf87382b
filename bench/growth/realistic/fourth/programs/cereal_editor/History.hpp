#pragma once
#include <cereal/archives/binary.hpp>
#include <deque>
#include <memory>
#include <sstream>
#include <vector>

template <class Document> class History {
public:
  void checkpoint(const Document &doc) {
    past_.push_back(freeze(doc));
    if (past_.size() > 50)
      past_.pop_front();
#ifdef FIXED
    future_.clear();
#endif
  }

  void undo(Document &doc) {
    if (past_.empty())
      return;
    future_.push_back(freeze(doc));
    std::istringstream in(*past_.back());
    cereal::BinaryInputArchive{in}(doc);
    past_.pop_back();
  }

private:
  using Snapshot = std::shared_ptr<const std::string>;

  static Snapshot freeze(const Document &doc) {
    std::ostringstream out;
    cereal::BinaryOutputArchive{out}(doc);
    return std::make_shared<const std::string>(out.str());
  }

  std::deque<Snapshot> past_;
  std::vector<Snapshot> future_;
};
