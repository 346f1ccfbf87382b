// A key-value server on Asio. Its clients are socket pairs.
#include "session.hpp"
#include <iostream>
#include <random>

class server {
public:
  explicit server(boost::asio::io_context &io) : io_(io) {
    for (int i = 0; i < 5000; ++i)
      store_["config/" + std::to_string(i)] = std::string(120, 'c');
  }

  void tick() {
    for (int n = ++ticks_ % 900 == 0 ? 200 : 1 + rng_() % 4; n > 0; --n)
      connect_client();
    if (ticks_ < 5000)
      boost::asio::post(io_, [this] { tick(); });
    else
      std::cout << store_.size() << " keys\n";
  }

private:
  void start_session(stream_socket socket) {
    std::make_shared<session>(std::move(socket), store_)->read_command();
  }

  void connect_client() {
    stream_socket ours(io_), theirs(io_);
    boost::asio::local::connect_pair(ours, theirs);
    start_session(std::move(ours));
    std::string command = "user/" + std::to_string(rng_() % 800) + " " + std::string(50 + rng_() % 500, 'v');
    if (rng_() % 10 == 0)
      command = "WATCH user/1";
    boost::asio::write(theirs, boost::asio::buffer(command));
  }

  boost::asio::io_context &io_;
  key_store store_;
  std::mt19937 rng_;
  int ticks_ = 0;
};

int main() {
  boost::asio::io_context io;
  server s(io);
  s.tick();
  io.run();
}
