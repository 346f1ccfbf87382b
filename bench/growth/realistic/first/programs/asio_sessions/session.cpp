#include "session.hpp"

void session::read_command() {
  auto done = [this, self = shared_from_this()](boost::system::error_code error, std::size_t size) {
    if (error) {
      socket_.close();
#ifdef FIXED
      on_change_ = nullptr;
#endif
      return;
    }
    execute(std::string(input_.data(), size));
    read_command();
  };
  socket_.async_read_some(boost::asio::buffer(input_), done);
}

void session::execute(const std::string &line) {
  if (line.rfind("WATCH", 0) == 0) {
    on_change_ = [self = shared_from_this()] { self->input_[0] = '!'; };
    return;
  }
  const auto space = line.find(' ');
  store_[line.substr(0, space)] = line.substr(space + 1);
}
