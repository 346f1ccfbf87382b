#include "fences.hpp"

void Fences::load_zones(int side) {
  side_ = side;
  for (int i = 0; i < side * side; i++)
    zones_.push_back(geo::around(geo::point(i % side + .5, i / side + .5), .51, 24));
}

bool Fences::adopt(int ride, GEOSGeometry *area, const geo::Shape &zone) {
  GEOSGeometry *centre = GEOSGetCentroid_r(geo::ctx(), area);
  double distance;
  GEOSDistance_r(geo::ctx(), zone.get(), centre, &distance);
  GEOSGeom_destroy_r(geo::ctx(), centre);
  if (distance > 0) {
#ifdef FIXED
    GEOSGeom_destroy_r(geo::ctx(), area);
#endif
    return false;
  }
  pickups_[ride].reset(area);
  return true;
}

bool Fences::watch_pickup(int ride, double x, double y) {
  geo::Shape area = geo::around(geo::point(x, y), .02, 6); //@1 watch_pickup
  return adopt(ride, area.release(), zones_[int(y) * side_ + int(x)]);
}

bool Fences::arrived(int ride, double x, double y) const {
  double distance;
  GEOSDistance_r(geo::ctx(), pickups_.at(ride).get(), geo::point(x, y).get(), &distance);
  return distance == 0;
}
