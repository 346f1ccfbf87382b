// A live scoreboard. A Document's pool allocator frees nothing until the Document goes.
#include <cstdio>
#include <cstdlib>
#include <rapidjson/document.h>
#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>
#include <string>
#include <vector>

using namespace rapidjson;

struct Scoreboard {
  Document state;
  std::vector<std::string> rendered;

  explicit Scoreboard(int matches) : rendered(matches) {
    state.SetArray();
    for (int i = 0; i < matches; ++i) {
      Value match(kObjectType);
      match.AddMember("id", i, state.GetAllocator()).AddMember("latest", Value(), state.GetAllocator());
      state.PushBack(match, state.GetAllocator());
    }
  }

  void ApplyUpdate(const char *text) {
    Document update;
    update.Parse(text);
    const int id = update["match"].GetInt();
    state[id]["latest"].CopyFrom(update["event"], state.GetAllocator());
    rendered[id] = Render(state[id]);
  }

  void Compact() {
    Document fresh;
    fresh.CopyFrom(state, fresh.GetAllocator());
    state.Swap(fresh);
  }

  static std::string Render(const Value &value) {
    StringBuffer buffer;
    Writer<StringBuffer> writer(buffer);
    value.Accept(writer);
    return buffer.GetString();
  }
};

int main() {
  const int kMatches = 1500;
  Scoreboard board(kMatches);
  size_t sent = 0;
  for (int i = 1; i <= 50000; ++i) {
    char text[256];
    std::snprintf(text, sizeof text,
                  R"({"match":%d,"event":{"minute":%d,"text":"Corner taken short by number %d","score":[%d,%d]}})",
                  std::rand() % kMatches, i % 90, std::rand() % 30, i % 4, i % 3);
    board.ApplyUpdate(text);
    if (i % 6000 == 0)
      sent += Scoreboard::Render(board.state).size();
#ifdef FIXED
    if (i % 2200 == 0)
      board.Compact();
#endif
  }
  std::printf("%zu\n", sent);
}
