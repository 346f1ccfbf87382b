// Routes a food hall's orders to the cooks and the waiters.
#include "Screen.h"
#include <Poco/Format.h>
#include <Poco/LRUCache.h>
#include <Poco/NotificationQueue.h>
#include <Poco/Random.h>

class Kitchen {
public:
  Kitchen() {
    _random.seed(8);
    for (auto &screen : _screens)
      screen = Screen::pair(_center);
  }

  void order() {
    _rail.enqueueNotification(new Ticket(_random.next(200), 1 + _random.next(6)));
  }

  void cancel() {
    Ticket::Ptr slip(new Ticket(_random.next(200), 6)); //@2 cancel
#ifdef FIXED
    _rail.enqueueUrgentNotification(slip);
#else
    _rail.enqueueUrgentNotification(Poco::Notification::Ptr(slip.duplicate(), true));
#endif
  }

  void cook() {
    Poco::Notification::Ptr next(_rail.dequeueNotification());
    if (Ticket::Ptr ticket = next.cast<Ticket>()) {
      _screens[ticket->table % 40]->show(*ticket);
      if (_random.next(5) == 0)
        _receipts.add(_served++, Poco::format("Table %d\n%s", ticket->table, ticket->lines));
    }
  }

  void roam() {
    Screen *&screen = _screens[_random.next(40)];
    screen->hangUp();
    screen = Screen::pair(_center); //@1+ roam
  }

  void run() {
    for (int minute = 0; minute < 6000; ++minute) {
      bool rush = minute % 1300 > 500 && minute % 1300 < 750;
      for (int n = _random.next(rush ? 40 : 16); n--;)
        order();
      if (_random.next(7) == 0)
        cancel();
      for (int n = 0; n < 13; ++n)
        cook();
      if (_random.next(12) == 0)
        roam();
    }
  }

private:
  Poco::Random _random;
  Poco::NotificationCenter _center;
  Poco::NotificationQueue _rail;
  Poco::LRUCache<int, std::string> _receipts{3000};
  Screen *_screens[40];
  int _served = 0;
};

int main() { Kitchen().run(); }
