#ifndef CHANNELS_HXX
#define CHANNELS_HXX
#include <memory>
#include <string>
#include <vector>

class IChannel {
public:
#ifdef FIXED
  virtual ~IChannel() = default;
#endif
  virtual double Sample(double raw) = 0;
};

struct ChannelFactory {
  static std::unique_ptr<IChannel> FromSpec(const std::string &spec);
};

template <class T> class Wheel {
public:
  explicit Wheel(size_t spokes) : m_spokes(spokes) {}
  void Turn(T value) {
    if (m_items.size() < m_spokes)
      m_items.push_back(std::move(value));
    else
      m_items[m_next++ % m_spokes] = std::move(value);
  }

private:
  std::vector<T> m_items;
  size_t m_spokes, m_next = 0;
};
#endif
