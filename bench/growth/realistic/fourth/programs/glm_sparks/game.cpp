#include "emitter.h"
#include "hook.h"
#include <cstdio>
#include <list>
#include <memory>

class World {
  eng::Hook<glm::vec3> windChanged;
  std::list<std::shared_ptr<Emitter>> burning;
  std::vector<std::vector<glm::vec4>> terrain;

public:
  World() {
    for (int chunk = 0; chunk < 64; chunk++)
      terrain.emplace_back(33 * 33, glm::vec4(chunk));
  }

  void ignite(bool outdoors) {
    auto fx = std::make_shared<Emitter>(20 + rand() % 100, 30 + rand() % 120);
    if (outdoors)
      fx->windTap = windChanged.tap([fx](glm::vec3 wind) { fx->wind = wind; });
    burning.push_back(fx);
  }

  void frame(int n) {
    std::vector<glm::mat4> draws;
    burning.remove_if([&](auto &fx) {
      draws.emplace_back(fx->sparks[0].at.y);
      if (fx->step(1 / 60.f))
        return false;
#ifdef FIXED
      windChanged.untap(fx->windTap);
#endif
      return true;
    });
    if (n % 300 == 0) {
      windChanged(glm::normalize(glm::vec3(n % 7, 0, 1)));
      printf("%zu draws\n", draws.size());
    }
  }
};

int main() {
  World world;
  for (int n = 0; n < 14000; n++) {
    bool battle = n / 900 % 3 == 1;
    if (rand() % (battle ? 2 : 8) == 0)
      world.ignite(rand() % 6 == 0);
    world.frame(n);
  }
}
