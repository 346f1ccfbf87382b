// Applies deployment manifests and keeps earlier revisions for rollback.
#include <deque>
#include <iostream>
#include <map>
#include <random>
#include <sstream>
#include <yaml-cpp/yaml.h>

namespace deploy {

class Controller {
public:
  void Apply(const std::string &text) {
    const YAML::Node manifest = YAML::Load(text);
    const auto name = manifest["name"].as<std::string>();
    auto current = live_.find(name);
    if (current != live_.end()) {
      if (manifest["strategy"].as<std::string>() == "canary")
        KeepRevision(name, current->second);
      live_.erase(current);
    }
    live_.emplace(name, manifest);
  }

  std::size_t Export() const {
    YAML::Emitter out;
    out << YAML::BeginSeq;
    for (const auto &[name, manifest] : live_)
      out << manifest;
    out << YAML::EndSeq;
    return out.size();
  }

private:
  void KeepRevision(const std::string &name, const YAML::Node &manifest) {
    revisions_.emplace_back(name, YAML::Clone(manifest));
#ifdef FIXED
    if (revisions_.size() > 30)
      revisions_.pop_front();
#endif
  }

  std::map<std::string, YAML::Node> live_;
  std::deque<std::pair<std::string, YAML::Node>> revisions_;
};

} // namespace deploy

static std::string Manifest(int service, std::mt19937 &rng) {
  std::ostringstream text;
  text << "name: service-" << service << "\nstrategy: " << (rng() % 4 ? "rolling" : "canary") << "\nenv:\n";
  for (int i = 0, n = 3 + rng() % 6; i < n; ++i)
    text << "  OPTION_" << i << ": value-" << rng() << "\n";
  return text.str();
}

int main() {
  std::mt19937 rng(3);
  deploy::Controller controller;
  for (int service = 0; service < 90; ++service)
    controller.Apply(Manifest(service, rng));
  for (int i = 1; i <= 1100; ++i) {
    controller.Apply(Manifest(rng() % 90, rng));
    if (i % 300 == 0)
      std::cout << controller.Export() << '\n';
  }
}
