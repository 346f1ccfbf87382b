#pragma once
#include <Eigen/Dense>
#include <deque>

namespace radar {

class Track {
public:
  Track() : x_(Eigen::VectorXd::Zero(6)), P_(Eigen::MatrixXd::Identity(6, 6)) {}

  void predict(const Eigen::MatrixXd &F) {
    x_ = F * x_;
    P_ = F * P_ * F.transpose() + 0.01 * Eigen::MatrixXd::Identity(6, 6);
  }

  void correct(const Eigen::MatrixXd &H, const Eigen::VectorXd &z) {
    const Eigen::MatrixXd S = H * P_ * H.transpose() + Eigen::MatrixXd::Identity(3, 3);
    const Eigen::MatrixXd K = P_ * H.transpose() * S.inverse();
    x_ += K * (z - H * x_);
    P_ -= K * H * P_;
  }

  void saveForSmoothing() {
    covariances_.push_back(P_);
#ifdef FIXED
    if (covariances_.size() > 40)
      covariances_.pop_front();
#endif
  }

private:
  Eigen::VectorXd x_;
  Eigen::MatrixXd P_;
  std::deque<Eigen::MatrixXd> covariances_;
};

} // namespace radar
