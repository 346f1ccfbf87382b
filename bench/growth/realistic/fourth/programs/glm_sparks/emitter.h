#pragma once
#include <glm/glm.hpp>
#include <vector>

struct Emitter {
  struct Spark {
    glm::vec3 at, speed;
  };
  std::vector<Spark> sparks;
  glm::vec3 wind{0};
  int fuel, windTap = 0;

  Emitter(int count, int frames) : sparks(count, {glm::vec3(0), glm::vec3(0, 9, 0)}), fuel(frames) {}

  bool step(float dt) {
    for (auto &s : sparks)
      s.at += (s.speed += wind * dt) * dt;
    return --fuel > 0;
  }
};
