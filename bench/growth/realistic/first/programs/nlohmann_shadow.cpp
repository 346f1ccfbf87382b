// Keeps a JSON shadow of each device, patched by the device's reports.
#include <cstdlib>
#include <iostream>
#include <nlohmann/json.hpp>
#include <unordered_map>

using json = nlohmann::json;

class ShadowStore {
public:
  void provision(const std::string &id) {
    shadows[id] = {{"reported", {{"firmware", "4.2.1"}, {"rssi", -60}, {"battery", 100}}},
                   {"desired", {{"interval", 30}, {"channels", {1, 6, 11}}}},
                   {"certificate", std::string(900, 'M')}};
  }

  void onReport(const std::string &payload) {
    const json report = json::parse(payload);
    json &shadow = shadows.at(report["device"]);
    shadow["reported"].merge_patch(report["state"]);
    if (report.contains("fault"))
      raiseAlarm(report);
  }

  std::string backup() const {
    std::string all;
    for (const auto &entry : shadows)
      all += entry.second.dump();
    return all;
  }

  void acknowledgeAlarms() {
    for (auto &alarm : alarms)
      alarm["acknowledged"] = true;
#ifdef FIXED
    alarms.clear();
#endif
  }

private:
  void raiseAlarm(const json &report) {
    json alarm = {{"device", report["device"]}, {"fault", report["fault"]}, {"acknowledged", false}};
    alarms.push_back(std::move(alarm));
  }

  std::unordered_map<std::string, json> shadows;
  json alarms = json::array();
};

static std::string deviceName(int n) { return "thermostat-" + std::to_string(100000 + n); }

int main() {
  ShadowStore store;
  for (int n = 0; n < 600; n++)
    store.provision(deviceName(n));
  for (int i = 1; i <= 5000; i++) {
    std::string payload = R"({"device":")" + deviceName(std::rand() % 600) + R"(","state":{"rssi":-)";
    payload += std::to_string(40 + std::rand() % 50) + "}";
    if (std::rand() % 9 == 0)
      payload += R"(,"fault":{"code":17,"text":"sensor reading out of range"})";
    store.onReport(payload + "}");
    if (i % 250 == 0)
      store.acknowledgeAlarms();
    if (i % 1900 == 0)
      std::cout << store.backup().size() << std::endl;
  }
}
