#pragma once
#include <condition_variable>
#include <mutex>
#include <vector>

template <class T> class Pipe {
  std::mutex lock;
  std::condition_variable changed;
  std::vector<T> items;
  bool closed = false;

public:
  void give(T item) {
    std::unique_lock held(lock);
    changed.wait(held, [&] { return items.size() < 100; });
    items.push_back(item);
    changed.notify_all();
  }
  std::vector<T> take() {
    std::unique_lock held(lock);
    changed.wait(held, [&] { return closed || !items.empty(); });
    changed.notify_all();
    return std::move(items);
  }
  void close() {
    std::lock_guard held(lock);
    closed = true;
    changed.notify_all();
  }
};
