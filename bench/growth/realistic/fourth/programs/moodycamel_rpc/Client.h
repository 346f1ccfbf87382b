#pragma once
#include <concurrentqueue/blockingconcurrentqueue.h>
#include <functional>
#include <string>
#include <thread>
#include <unordered_map>

class Client {
public:
  using Done = std::function<void(const std::string &)>;
  Client();
  ~Client();
  void call(std::string method, Done done);
  void settle();

private:
  struct Frame {
    long id;
    std::string payload;
  };
  void backend();

  moodycamel::BlockingConcurrentQueue<Frame> m_out, m_in;
  std::unordered_map<long, Done> m_pending;
  long m_sent = 0, m_settled = 0;
  std::thread m_thread;
};
