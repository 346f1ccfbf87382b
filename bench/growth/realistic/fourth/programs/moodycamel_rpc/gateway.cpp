#include "Client.h"
#include <memory>
#include <vector>

struct Request {
  std::string path, body;
  Request(int user, size_t length) : path("/v2/accounts/balance/" + std::to_string(user)), body(length, 'b') {}
};

class Gateway {
  Client m_ledger;
  std::vector<std::string> m_responses{1024};

public:
  void forward(int user) {
    auto request = std::make_shared<Request>(user, 100 + rand() % 500);
    m_ledger.call(request->path, [this, request, user](const std::string &reply) {
      m_responses[user % 1024] = request->path + reply;
    });
  }
  void flush() { m_ledger.settle(); }
};

int main() {
  Gateway gateway;
  for (int round = 0; round < 700; round++) {
    for (int n = 20 + rand() % 120; n; n--)
      gateway.forward(rand() % 50000);
    gateway.flush();
  }
}
