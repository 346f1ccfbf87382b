// A pumping station's logger. Operators open trend views with formulas of their own.
#include "channels.hxx"
#include <cstdio>
#include <cstdlib>

class CStation {
public:
  CStation() {
    for (int i = 0; i < 60; ++i)
      m_inputs.push_back(ChannelFactory::FromSpec(i % 2 ? "" : "x*0.0" + std::to_string(i + 1) + "+4"));
  }

  void Scan() {
    std::vector<double> row;
    row.reserve(m_inputs.size());
    for (auto &input : m_inputs)
      row.push_back(input->Sample(std::rand() % 4096));
    m_historian.Turn(std::move(row));
  }

  void ShowTrend(const std::string &formula) {
    auto channel = ChannelFactory::FromSpec(formula); //@1+ ShowTrend
    for (int raw = 0; raw < 4096; raw += 512)
      std::printf("%g\n", channel->Sample(raw)); //@1+ ShowTrend
  }

private:
  std::vector<std::unique_ptr<IChannel>> m_inputs;
  Wheel<std::vector<double>> m_historian{3500};
};

int main() {
  CStation station;
  for (int second = 0; second < 12000; ++second) {
    station.Scan();
    if (std::rand() % 45 == 0)
      station.ShowTrend("sqrt(x)*" + std::to_string(std::rand() % 9 + 1));
  }
}
#### toml_flags g++ -O1 -DTOML_HEADER_ONLY=0 -DTOML_SHARED_LIB=1 @flagd.cc @rollout.cc -ltomlplusplus
toml++ -O1: each revision of the settings holds the one before it, a large step at each of a few reloads
