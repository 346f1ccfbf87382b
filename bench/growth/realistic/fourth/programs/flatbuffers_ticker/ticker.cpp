#include "pipe.hpp"
#include <flatbuffers/flatbuffers.h>
#include <thread>
#include <unordered_map>

struct Wire {
  uint8_t *block;
  size_t size, offset;
  int symbol;
  bool unchanged;
};

static Wire encodeQuote(int symbol, const std::vector<double> &depth) {
  flatbuffers::FlatBufferBuilder fbb(512);
  auto levels = fbb.CreateVector(depth);
  auto table = fbb.StartTable();
  fbb.AddOffset(4, levels);
  fbb.AddElement<int32_t>(6, symbol, -1);
  fbb.Finish(flatbuffers::Offset<void>(fbb.EndTable(table)));
  Wire wire{};
  wire.block = fbb.ReleaseRaw(wire.size, wire.offset);
  wire.symbol = symbol;
  wire.unchanged = depth.size() == 1;
  return wire;
}

class LastValue {
  std::unordered_map<int, std::unique_ptr<uint8_t[]>> latest;

public:
  void publish(const Wire &wire) {
    if (wire.unchanged) {
#ifdef FIXED
      delete[] wire.block;
#endif
      return;
    }
    latest[wire.symbol].reset(wire.block);
  }
};

int main() {
  Pipe<Wire> pipe;
  LastValue cache;
  std::thread sender([&] {
    for (std::vector<Wire> batch; !(batch = pipe.take()).empty();)
      for (auto &wire : batch)
        cache.publish(wire);
  });
  for (int i = 0; i < 70000; i++)
    pipe.give(encodeQuote(rand() % 1200, std::vector<double>(1 + rand() % 45, i)));
  pipe.close();
  sender.join();
}
