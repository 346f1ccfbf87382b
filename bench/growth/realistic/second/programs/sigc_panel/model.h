#pragma once
#include <memory>
#include <sigc++/sigc++.h>
#include <vector>

template <typename T, typename... Args> std::shared_ptr<T> create(Args &&...args) {
  return std::shared_ptr<T>(new T(std::forward<Args>(args)...));
}

class Sensor {
public:
  static constexpr std::size_t history_length = 600;

  void set_value(double value) {
    if (m_history.size() < history_length)
      m_history.push_back(value);
    else
      m_history[m_next++ % history_length] = value;
  }

  const std::vector<double> &history() const { return m_history; }

  sigc::signal<void(int)> signal_unit_changed;

private:
  std::vector<double> m_history;
  std::size_t m_next = 0;
};
