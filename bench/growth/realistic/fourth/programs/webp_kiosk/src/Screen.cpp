#include "Screen.h"
#include <Poco/NObserver.h>

using Listener = Poco::NObserver<Screen, Closing>;

Screen *Screen::pair(Poco::NotificationCenter &center) {
  return new Screen(center); //@1+ pair
}

Screen::Screen(Poco::NotificationCenter &center) : _center(center), _page(2048) { //@1 Screen
  _center.addObserver(Listener(*this, &Screen::onClosing)); //@1 Screen
}

void Screen::show(const Ticket &ticket) {
  if (_online)
    ticket.lines.copy(_page.begin(), _page.size());
}

void Screen::hangUp() {
  _online = false;
#ifdef FIXED
  dispose();
#endif
}

void Screen::onClosing(const Poco::AutoPtr<Closing> &) { dispose(); }

void Screen::dispose() {
  _center.removeObserver(Listener(*this, &Screen::onClosing));
  delete this;
}
