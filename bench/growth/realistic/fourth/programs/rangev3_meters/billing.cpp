#include <cstdio>
#include <list>
#include <range/v3/numeric/accumulate.hpp>
#include <range/v3/range/conversion.hpp>
#include <range/v3/view/filter.hpp>
#include <range/v3/view/iota.hpp>
#include <range/v3/view/transform.hpp>
#include <string>
#include <vector>

namespace rv = ranges::views;

struct meter {
  int id;
  std::vector<float> day;
  float total() const { return ranges::accumulate(day, 0.f); }
};

class district {
  std::vector<meter> meters_;
  std::vector<std::string> unsent_;
  std::list<std::vector<int>> suspects_;

public:
  explicit district(int size)
      : meters_(rv::iota(0, size) | rv::transform([](int id) { return meter{id, std::vector<float>(96)}; }) |
                ranges::to<std::vector>) {}

  void collect(int hour) {
    for (auto &m : meters_) {
      m.day[hour % 96] = rand() % 100;
      if ((m.id + hour) % 25 == 0)
        unsent_.push_back("reading for meter " + std::to_string(m.id));
    }
  }

  void screen(int hour) {
    auto odd = meters_ | rv::filter([=](const meter &m) { return m.day[hour % 96] > 98; }) | rv::transform(&meter::id);
    suspects_.push_back(odd | ranges::to<std::vector>);
#ifdef FIXED
    if (suspects_.size() > 2)
      suspects_.pop_front();
#endif
  }

  void invoice() {
    auto totals = meters_ | rv::transform(&meter::total) | ranges::to<std::vector>;
    std::printf("%zu readings, %f kWh, %zu to visit\n", unsent_.size(), ranges::accumulate(totals, 0.), suspects_.back().size());
    unsent_.clear();
  }
};

int main() {
  district north(6000);
  for (int hour = 0; hour < 240; hour++) {
    north.collect(hour);
    north.screen(hour);
    if (hour % 24 == 23)
      north.invoice();
  }
}
