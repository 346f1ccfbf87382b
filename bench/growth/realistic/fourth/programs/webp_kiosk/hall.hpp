#pragma once
#include <box2d/box2d.h>
#include <list>
#include <string>

class Parcel {
public:
  Parcel(b2World &world, b2Vec2 at, std::string label);
  b2Body *body;
  std::string label;
};

class Hall {
public:
  Hall();
  void Induct(int lane, long serial);
  void Tick();

private:
  void Divert(Parcel &parcel);
  b2World m_world{{0, 0}};
  std::list<Parcel> m_moving;
  std::list<std::string> m_manifest;
};
