// Forwards vehicle reports. When the uplink degrades, late in the run, refused reports are set aside.
#include <google/protobuf/struct.pb.h>
#include <iostream>
#include <random>
#include <vector>

using google::protobuf::ListValue;
using google::protobuf::Struct;

namespace fleet {

class Uplink {
public:
  explicit Uplink(int vehicles) : latest_(vehicles) {}

  void OnReport(const std::string &wire, bool refused) {
    Struct report;
    report.ParseFromString(wire);
    if (refused)
      SetAside(report);
    latest_[report.fields().at("vehicle").number_value()].Swap(&report);
  }

  size_t SendSnapshot() const {
    ListValue all;
    for (const Struct &report : latest_)
      *all.add_values()->mutable_struct_value() = report;
    return all.SerializeAsString().size();
  }

  size_t Resend() {
    const size_t count = refused_.values_size();
#ifdef FIXED
    ListValue().Swap(&refused_);
#endif
    return count;
  }

private:
  void SetAside(const Struct &report) {
    refused_.add_values()->mutable_struct_value()->CopyFrom(report);
  }

  std::vector<Struct> latest_;
  ListValue refused_;
};

std::string EncodeReport(int vehicle, std::mt19937 &random) {
  Struct report;
  auto &fields = *report.mutable_fields();
  fields["vehicle"].set_number_value(vehicle);
  fields["speed"].set_number_value(random() % 120);
  fields["position"].set_string_value("51." + std::to_string(random()) + ",4." + std::to_string(random()));
  return report.SerializeAsString();
}

} // namespace fleet

int main() {
  constexpr int kVehicles = 1500;
  std::mt19937 random;
  fleet::Uplink uplink(kVehicles);
  for (int n = 1; n <= 24000; ++n) {
    const bool refused = n > 11000 && random() % 7 == 0;
    uplink.OnReport(fleet::EncodeReport(n % kVehicles, random), refused);
    if (n % 200 == 0)
      std::cout << uplink.Resend() << "\n";
    if (n % 6500 == 0)
      std::cout << uplink.SendSnapshot() << "\n";
  }
}
