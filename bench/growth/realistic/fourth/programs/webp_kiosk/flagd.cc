// Answers which features are on for a user, and remembers what each has been shown.
#include "rollout.h"
#include <iostream>
#include <random>
#include <set>
#include <unordered_map>

namespace {

std::mt19937 rng(11);
std::unordered_map<unsigned, std::set<std::string>> exposures;

std::string FetchSettings() {
  std::string text;
  for (int i = 0; i < 250; ++i)
    text += "[checkout_experiment_" + std::to_string(i) + "]\npercent = " + std::to_string(rng() % 100) +
            "\nowner = \"payments-and-risk-team\"\nregions = [\"eu\", \"us\"]\n";
  return text;
}

void Evaluate(const flagd::Rollout &rollout, unsigned user) {
  std::string flag = "checkout_experiment_" + std::to_string((user + rng() % 3) % 250);
  bool on = rollout.IsOn(flag, user);
  if (exposures[user].insert(flag).second)
    std::cout << user << ' ' << flag << ' ' << on << '\n';
}

} // namespace

int main() {
  flagd::Rollout rollout;
  rollout.Publish(FetchSettings());
  for (int request = 0, next_edit = 9000; request < 200000; ++request) {
    Evaluate(rollout, rng() % 5000);
    if (request == next_edit) {
      rollout.Publish(FetchSettings());
      next_edit += 8000 + rng() % 28000;
    }
  }
}
#### geos_fences g++ -O3 @dispatch.cpp @fences.cpp -lgeos_c
GEOS -O3: a geometry is released from its owner and lost when a call is rejected, beside zones loaded at start-up
