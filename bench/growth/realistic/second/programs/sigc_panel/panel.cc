// The operator's panel of a plant. Each visit to a sensor opens a trend view, and closes the one before.
#include "model.h"
#include <cstdlib>
#include <iostream>
#include <string>

struct Axis {
  std::string caption;
  int unit = 0;
  double ticks[24] = {};
};

class TrendView {
public:
  explicit TrendView(Sensor &sensor) : m_points(sensor.history()), m_surface(320 * 200) { follow_unit(sensor); }

  ~TrendView() {
#ifdef FIXED
    m_connection.disconnect();
#endif
  }

  int draw() {
    for (std::size_t x = 0; x < m_points.size(); ++x)
      m_surface[int(m_points[x]) * 320 + x % 320] = 255;
    return m_surface[0];
  }

private:
  void follow_unit(Sensor &sensor) {
    auto axis = create<Axis>();
    axis->caption = "Pressure at the outlet of the feed pump";
    m_connection = sensor.signal_unit_changed.connect([axis](int unit) { axis->unit = unit; });
  }

  std::vector<double> m_points;
  std::vector<unsigned char> m_surface;
  sigc::connection m_connection;
};

int main() {
  std::vector<std::shared_ptr<Sensor>> sensors;
  for (int i = 0; i < 200; ++i)
    sensors.push_back(create<Sensor>());

  std::shared_ptr<TrendView> view;
  for (int second = 0; second < 5000; ++second) {
    for (auto &sensor : sensors)
      sensor->set_value(std::rand() % 200);
    if (std::rand() % 3 == 0)
      view = create<TrendView>(*sensors[std::rand() % sensors.size()]);
    if (view)
      std::cout << view->draw();
    if (second % 1000 == 999)
      for (auto &sensor : sensors)
        sensor->signal_unit_changed.emit(second % 3);
  }
}
