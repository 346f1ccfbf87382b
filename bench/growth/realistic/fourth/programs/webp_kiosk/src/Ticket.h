#ifndef Kitchen_Ticket_INCLUDED
#define Kitchen_Ticket_INCLUDED
#include <Poco/AutoPtr.h>
#include <Poco/Notification.h>
#include <string>

class Ticket : public Poco::Notification {
public:
  using Ptr = Poco::AutoPtr<Ticket>;
  Ticket(int table, int dishes) : table(table) {
    while (dishes--)
      lines += "1 x set menu, no onions, sauce on the side\n"; //@2+ Ticket
  }
  int table;
  std::string lines;
};

class Closing : public Poco::Notification {};
#endif
