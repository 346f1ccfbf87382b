#pragma once
#include "geo.hpp"
#include <map>
#include <vector>

class Fences {
public:
  void load_zones(int side);
  bool watch_pickup(int ride, double x, double y);
  bool arrived(int ride, double x, double y) const;
  void finish(int ride) { pickups_.erase(ride); }

private:
  bool adopt(int ride, GEOSGeometry *area, const geo::Shape &zone);
  int side_ = 0;
  std::vector<geo::Shape> zones_;
  std::map<int, geo::Shape> pickups_;
};
