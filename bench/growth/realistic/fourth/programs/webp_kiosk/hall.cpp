#include "hall.hpp"
#include <cstdio>

Parcel::Parcel(b2World &world, b2Vec2 at, std::string text) : label(std::move(text)) {
  b2BodyDef def;
  def.type = b2_dynamicBody;
  def.position = at;
  def.linearVelocity = {6, 0};
  body = world.CreateBody(&def); //@1 Parcel
  b2PolygonShape box;
  box.SetAsBox(.2f, .2f);
  body->CreateFixture(&box, 1); //@1 Parcel
}

Hall::Hall() {
  b2BodyDef def;
  b2Body *frame = m_world.CreateBody(&def);
  for (int lane = 0; lane <= 12; ++lane)
    for (int metre = 0; metre < 30; ++metre) {
      b2EdgeShape rail;
      rail.SetTwoSided({float(metre), lane * 4.f - 2}, {metre + 1.f, lane * 4.f - 2});
      frame->CreateFixture(&rail, 0);
    }
}

void Hall::Induct(int lane, long serial) {
  std::string label = "JD0146000" + std::to_string(serial + 10000000);
  m_moving.emplace_back(m_world, b2Vec2(0, lane * 4.f), label); //@1+ Induct
}

void Hall::Divert(Parcel &parcel) {
#ifdef FIXED
  m_world.DestroyBody(parcel.body);
#else
  parcel.body->SetEnabled(false);
#endif
}

void Hall::Tick() {
  m_world.Step(.25f, 2, 1);
  m_moving.remove_if([this](Parcel &parcel) {
    if (parcel.body->GetPosition().x < 30)
      return false;
    if (parcel.label.back() % 4 == 1) {
      Divert(parcel);
    } else {
      m_manifest.push_back(parcel.label);
      m_world.DestroyBody(parcel.body);
    }
    return true;
  });
  if (m_manifest.size() >= 400) {
    for (auto &label : m_manifest)
      std::puts(label.c_str());
    m_manifest.clear();
  }
}
