#ifndef Kitchen_Screen_INCLUDED
#define Kitchen_Screen_INCLUDED
#include "Ticket.h"
#include <Poco/Buffer.h>
#include <Poco/NotificationCenter.h>

/// A waiter's handset. It deletes itself when it no longer listens.
class Screen {
public:
  static Screen *pair(Poco::NotificationCenter &center);
  void show(const Ticket &ticket);
  void hangUp();

private:
  explicit Screen(Poco::NotificationCenter &center);
  void onClosing(const Poco::AutoPtr<Closing> &);
  void dispose();
  Poco::NotificationCenter &_center;
  Poco::Buffer<char> _page;
  bool _online = true;
};
#endif
