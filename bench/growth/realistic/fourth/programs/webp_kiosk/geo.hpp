#pragma once
#include <geos_c.h>
#include <memory>

namespace geo {

inline GEOSContextHandle_t ctx() {
  static GEOSContextHandle_t handle = GEOS_init_r();
  return handle;
}

struct Drop {
  void operator()(GEOSGeometry *g) const { GEOSGeom_destroy_r(ctx(), g); }
};
using Shape = std::unique_ptr<GEOSGeometry, Drop>;

inline Shape point(double x, double y) { return Shape(GEOSGeom_createPointFromXY_r(ctx(), x, y)); }
inline Shape around(const Shape &s, double radius, int segments) {
  return Shape(GEOSBuffer_r(ctx(), s.get(), radius, segments));
}

} // namespace geo
