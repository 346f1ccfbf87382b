// A build runner that gives each build a logger of its own.
#include <fmt/format.h>
#include <list>
#include <random>
#include <spdlog/sinks/ringbuffer_sink.h>
#include <spdlog/spdlog.h>
#include <unordered_map>

namespace ci {

class artifact_cache {
public:
  bool touch(const std::string &key, std::size_t size) {
    if (auto it = index_.find(key); it != index_.end()) {
      order_.splice(order_.begin(), order_, it->second);
      return true;
    }
    order_.emplace_front(key, std::vector<char>(size));
    index_[key] = order_.begin();
    if (order_.size() > 2500) {
      index_.erase(order_.back().first);
      order_.pop_back();
    }
    return false;
  }

private:
  using entries = std::list<std::pair<std::string, std::vector<char>>>;
  entries order_;
  std::unordered_map<std::string, entries::iterator> index_;
};

class runner {
public:
  void run_build(int id) {
    auto log = open_log(id);
    for (int step = 0, steps = 5 + rng_() % 20; step < steps; ++step) {
      auto key = fmt::format("objects/{:08x}/unit.o", rng_() % 6000);
      log->info("step {}: {} {}", step, key, cache_.touch(key, 200 + rng_() % 1500) ? "cached" : "built");
    }
    if (rng_() % 16 == 0) {
      log->warn("cancelled");
#ifdef FIXED
      spdlog::drop(log->name());
#endif
      return;
    }
    log->info("finished");
    spdlog::drop(log->name());
  }

private:
  std::shared_ptr<spdlog::logger> open_log(int id) {
    auto sink = std::make_shared<spdlog::sinks::ringbuffer_sink_mt>(8);
    auto log = std::make_shared<spdlog::logger>(fmt::format("build-{}", id), sink);
    log->set_pattern("%T %n [%l] %v");
    spdlog::register_logger(log);
    return log;
  }

  artifact_cache cache_;
  std::minstd_rand rng_;
};

} // namespace ci

int main() {
  ci::runner runner;
  for (int id = 0; id < 6000; ++id)
    runner.run_build(id);
  spdlog::shutdown();
}
