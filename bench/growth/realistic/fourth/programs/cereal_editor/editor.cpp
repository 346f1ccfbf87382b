#include "History.hpp"
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <map>

struct Layer {
  std::string name;
  std::vector<short> tiles;
  template <class Archive> void serialize(Archive &ar) { ar(name, tiles); }
};

class Editor {
public:
  Editor() : level_(6, Layer{"background decoration", std::vector<short>(300)}) {
    for (int i = 0; i < 250; i++)
      sprites_["tileset/forest/" + std::to_string(i)].resize(32 * 32);
  }

  void onBrush(int at) {
    history_.checkpoint(level_);
    level_[at % 6].tiles[at % 300]++;
  }

  void onUndo() { history_.undo(level_); }

private:
  std::map<std::string, std::vector<unsigned>> sprites_;
  std::vector<Layer> level_;
  History<std::vector<Layer>> history_;
};

int main() {
  Editor editor;
  for (int stroke = 0; stroke < 7000; stroke++) {
    editor.onBrush(rand());
    if (rand() % 60 == 0)
      for (int steps = 1 + rand() % 4; steps; steps--)
        editor.onUndo();
  }
}
