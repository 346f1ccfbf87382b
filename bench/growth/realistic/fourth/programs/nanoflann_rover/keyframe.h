#pragma once
#include <array>
#include <memory>
#include <vector>

#include <nanoflann.hpp>

namespace rover {
using Point = std::array<float, 3>;

class Keyframe {
public:
  static std::shared_ptr<Keyframe> FromScan(const std::vector<Point> &scan);
  explicit Keyframe(const std::vector<Point> &scan);
  float Distance(const Point &p) const;

  size_t kdtree_get_point_count() const { return cloud_.size(); }
  float kdtree_get_pt(size_t i, size_t axis) const { return cloud_[i][axis]; }
  template <class Box> bool kdtree_get_bbox(Box &) const { return false; }

#ifdef FIXED
  std::weak_ptr<Keyframe> loop_partner;
#else
  std::shared_ptr<Keyframe> loop_partner;
#endif

private:
  using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, Keyframe>, Keyframe, 3>;
  std::vector<Point> cloud_;
  std::unique_ptr<Tree> tree_;
};
} // namespace rover
