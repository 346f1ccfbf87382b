// Kalman filters for the targets of a radar, over a clutter map.
#include "track.hpp"
#include <iostream>
#include <vector>

namespace radar {

class Tracker {
public:
  Tracker() : clutter_(Eigen::MatrixXf::Random(360, 400)), tracks_(48) {
    F_.topRightCorner(3, 3) = 0.1 * Eigen::Matrix3d::Identity();
  }

  void processScan(int scan) {
    for (Track &track : tracks_) {
      track.predict(F_);
      if (std::rand() % 10 == 0)
        continue;
      track.correct(H_, Eigen::VectorXd::Random(3));
      if (scan % 2 == 0)
        track.saveForSmoothing();
    }
  }

  void relearnClutter() {
    const Eigen::MatrixXf observed = Eigen::MatrixXf::Random(360, 400);
    clutter_ = 0.9f * clutter_ + 0.1f * observed;
    std::cout << clutter_.mean() << '\n';
  }

private:
  Eigen::MatrixXd F_ = Eigen::MatrixXd::Identity(6, 6), H_ = Eigen::MatrixXd::Identity(3, 6);
  Eigen::MatrixXf clutter_;
  std::vector<Track> tracks_;
};

} // namespace radar

int main() {
  radar::Tracker tracker;
  for (int scan = 1; scan <= 900; ++scan) {
    tracker.processScan(scan);
    if (scan % 200 == 0)
      tracker.relearnClutter();
  }
}
