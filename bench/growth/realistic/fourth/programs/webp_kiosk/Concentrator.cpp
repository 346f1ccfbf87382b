// The server end of a VPN: each shard's thread has its own peers, and they share the resumption tickets.
#include "Peer.h"
#include <condition_variable>
#include <mutex>
#include <random>
#include <string>
#include <thread>
#include <unordered_map>

class TicketBook {
public:
  void issue(unsigned account) {
    std::lock_guard<std::mutex> hold(mLock);
    mTickets[account].assign(480, char(account));
  }

private:
  std::mutex mLock;
  std::unordered_map<unsigned, std::string> mTickets;
};

class Metronome {
public:
  void await(int parties) {
    std::unique_lock<std::mutex> hold(mLock);
    int beat = mArrivals++ / parties;
    mMoved.notify_all();
    mMoved.wait(hold, [&] { return mArrivals / parties > beat; });
  }

private:
  std::mutex mLock;
  std::condition_variable mMoved;
  int mArrivals = 0;
};

static void runShard(int shard, TicketBook &tickets, Metronome &clock) {
  std::mt19937 rng(shard);
  std::unordered_map<unsigned, std::shared_ptr<Peer>> peers;
  for (int packet = 0; packet < 14000; ++packet) {
    unsigned slot = rng() % 60;
    auto &peer = peers[slot];
    if (!peer) {
      peer = Peer::handshake(rng());
      tickets.issue(rng() % 1500);
      if (rng() % 6 == 0)
        peer->scheduleRekey();
    }
    peer->seal(40 + rng() % 100);
    if (rng() % 7 == 0)
      peers.erase(slot);
    if (packet % 100 == 0)
      clock.await(3);
  }
}

int main() {
  TicketBook tickets;
  Metronome clock;
  std::vector<std::thread> shards;
  for (int i = 0; i < 3; ++i)
    shards.emplace_back(runShard, i, std::ref(tickets), std::ref(clock));
  for (auto &shard : shards)
    shard.join();
}
#### xapian_helpdesk g++ -Og @desk.cc @finder.cc -lxapian
Xapian -Og: result cursors are dropped only when read to the end, beside an index built in the first part of the run
