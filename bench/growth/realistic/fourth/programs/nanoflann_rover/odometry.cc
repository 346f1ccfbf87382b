#include "keyframe.h"
#include <cstdio>
#include <deque>
#include <random>

namespace rover {
static std::minstd_rand noise(3);

static std::vector<Point> ReadLidar() {
  std::vector<Point> scan;
  for (int n = 300 + noise() % 400; n; n--)
    scan.push_back({float(noise() % 900), float(noise() % 900), float(noise() % 40)});
  return scan;
}

class Odometry {
public:
  void Track(const std::vector<Point> &scan) {
    auto frame = Keyframe::FromScan(scan);
    if (window_.size() == 40) {
      std::printf("%f\n", window_.back()->Distance(scan[0]));
      if (noise() % 30 == 0) {
        frame->loop_partner = window_.front();
        window_.front()->loop_partner = frame;
      }
      window_.pop_front();
    }
    window_.push_back(std::move(frame));
  }

private:
  std::deque<std::shared_ptr<Keyframe>> window_;
};
} // namespace rover

int main() {
  rover::Odometry odometry;
  for (int sweep = 0; sweep < 1200; sweep++)
    odometry.Track(rover::ReadLidar());
}
