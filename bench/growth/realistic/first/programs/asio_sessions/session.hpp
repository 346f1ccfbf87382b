#pragma once
#include <boost/asio.hpp>
#include <functional>
#include <map>
#include <memory>

using stream_socket = boost::asio::local::stream_protocol::socket;
using key_store = std::map<std::string, std::string>;

class session : public std::enable_shared_from_this<session> {
public:
  session(stream_socket socket, key_store &store) : socket_(std::move(socket)), store_(store) {}
  void read_command();

private:
  void execute(const std::string &line);

  stream_socket socket_;
  key_store &store_;
  std::array<char, 2048> input_;
  std::function<void()> on_change_;
};
