#include "keyframe.h"

namespace rover {
Keyframe::Keyframe(const std::vector<Point> &scan) : cloud_(scan) {
  tree_ = std::make_unique<Tree>(3, *this);
  tree_->buildIndex();
}

std::shared_ptr<Keyframe> Keyframe::FromScan(const std::vector<Point> &scan) {
  return std::make_shared<Keyframe>(scan);
}

float Keyframe::Distance(const Point &p) const {
  uint32_t nearest;
  float squared = 0;
  tree_->knnSearch(p.data(), 1, &nearest, &squared);
  return squared;
}
} // namespace rover
