#pragma once
#include <cryptopp/aes.h>
#include <cryptopp/gcm.h>
#include <functional>
#include <memory>
#include <vector>

class Peer : public std::enable_shared_from_this<Peer> {
public:
  static std::shared_ptr<Peer> handshake(unsigned id);
  explicit Peer(unsigned id);
  void seal(size_t size);
  void scheduleRekey();

private:
  void installKey(unsigned seed);
  std::unique_ptr<CryptoPP::GCM<CryptoPP::AES>::Encryption> mCipher;
  std::vector<CryptoPP::byte> mFrame;
  std::function<void()> mAfterSend;
  unsigned mSequence = 0;
};
