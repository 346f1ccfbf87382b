// Worker threads match log lines against fixed alert rules and against users' searches.
#include <atomic>
#include <cstdio>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <random>
#include <re2/re2.h>
#include <thread>
#include <vector>

namespace {

class PatternCache {
public:
  std::shared_ptr<const RE2> Lookup(const std::string &pattern) {
    std::lock_guard<std::mutex> lock(mu_);
    auto &slot = compiled_[pattern];
    if (slot)
      return slot;
    slot = std::make_shared<RE2>(pattern);
#ifdef FIXED
    order_.push_back(pattern);
    if (order_.size() > 64) {
      compiled_.erase(order_.front());
      order_.pop_front();
    }
#endif
    return slot;
  }

private:
  std::mutex mu_;
  std::map<std::string, std::shared_ptr<const RE2>> compiled_;
  std::deque<std::string> order_;
};

std::vector<std::unique_ptr<RE2>> rules;
PatternCache searches;
std::atomic<int> next_batch, matches;

std::vector<std::string> ReadBatch(std::mt19937 &rng, int lines) {
  std::vector<std::string> batch;
  while (lines-- > 0)
    batch.push_back("host" + std::to_string(rng() % 40) + " unit" + std::to_string(rng() % 200) +
                    " failed with status " + std::to_string(rng() % 600));
  return batch;
}

void RunSearch(const std::string &pattern, const std::vector<std::string> &batch) {
  const auto re = searches.Lookup(pattern);
  for (const auto &line : batch)
    matches += RE2::PartialMatch(line, *re);
}

void Work(int seed) {
  std::mt19937 rng(seed);
  for (int n; (n = next_batch++) < 9000;) {
    const auto batch = ReadBatch(rng, n % 2500 == 1700 ? 5000 : 20);
    for (const auto &line : batch)
      matches += RE2::PartialMatch(line, *rules[rng() % rules.size()]);
    if (rng() % 14 == 0)
      RunSearch("host\\d+ .*(trace|span)=" + std::to_string(rng()), batch);
  }
}

} // namespace

int main() {
  for (int i = 0; i < 120; ++i)
    rules.push_back(std::make_unique<RE2>("unit" + std::to_string(i) + " .*status 5\\d\\d"));
  std::vector<std::thread> workers;
  for (int i = 0; i < 3; ++i)
    workers.emplace_back(Work, i);
  for (auto &worker : workers)
    worker.join();
  std::printf("%d matches\n", matches.load());
}
