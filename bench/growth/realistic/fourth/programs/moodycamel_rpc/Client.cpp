#include "Client.h"

Client::Client() : m_thread([this] { backend(); }) {}

Client::~Client() {
  m_out.enqueue({-1, ""});
  m_thread.join();
}

void Client::backend() {
  for (Frame frame; m_out.wait_dequeue(frame), frame.id >= 0;) {
    bool timedOut = frame.id % 9000 > 8000 && frame.id % 4 == 0;
    m_in.enqueue({frame.id, std::string(timedOut ? 0 : 100 + frame.id % 700, 'r')});
  }
}

void Client::call(std::string method, Done done) {
  m_pending.emplace(++m_sent, std::move(done));
  m_out.enqueue({m_sent, std::move(method)});
}

void Client::settle() {
  for (Frame frame; m_settled < m_sent; m_settled++) {
    m_in.wait_dequeue(frame);
    if (frame.payload.empty()) {
#ifdef FIXED
      m_pending.erase(frame.id);
#endif
      continue;
    }
    m_pending.extract(frame.id).mapped()(frame.payload);
  }
}
