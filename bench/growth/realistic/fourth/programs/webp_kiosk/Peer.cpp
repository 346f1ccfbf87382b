#include "Peer.h"
#include <cryptopp/sha.h>

using namespace CryptoPP;

std::shared_ptr<Peer> Peer::handshake(unsigned id) {
  return std::make_shared<Peer>(id); //@1 handshake
}

Peer::Peer(unsigned id) : mFrame(1500) { //@1+ Peer
  mCipher = std::make_unique<GCM<AES>::Encryption>(); //@1+ Peer
  installKey(id); //@1+ Peer
}

void Peer::installKey(unsigned seed) {
  byte secret[SHA256::DIGESTSIZE];
  SHA256().CalculateDigest(secret, reinterpret_cast<byte *>(&seed), sizeof seed);
  mCipher->SetKeyWithIV(secret, 16, secret + 16, 12); //@1+ installKey
}

void Peer::seal(size_t size) {
  unsigned nonce[3] = {++mSequence};
  byte *data = mFrame.data();
  mCipher->EncryptAndAuthenticate(data, data + size, 16, reinterpret_cast<byte *>(nonce), 12, nullptr, 0, data, size);
  if (mAfterSend)
    mAfterSend();
}

void Peer::scheduleRekey() {
#ifdef FIXED
  auto self = this;
#else
  auto self = shared_from_this();
#endif
  mAfterSend = [self] { //@1+ scheduleRekey
    if (self->mSequence % 16 == 0)
      self->installKey(self->mSequence);
  };
}
