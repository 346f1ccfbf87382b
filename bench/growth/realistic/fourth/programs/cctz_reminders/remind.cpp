#include "agenda.h"
#include <cstdio>
#include <vector>

struct Patient {
  std::string name;
  cctz::time_zone zone;
};

class Clinic {
  std::vector<Patient> patients;
  std::string audit;
  size_t written = 0;

  void noteSent(const std::string &text) {
    audit += text;
  }

public:
  agenda::Book book;

  Clinic() {
    for (int i = 0; i < 8000; i++)
      patients.push_back({"patient on record " + std::to_string(i), cctz::fixed_time_zone(std::chrono::hours(i % 9 - 4))});
  }

  void bookVisit(int visit, agenda::Instant at) {
    const Patient &who = patients[rand() % patients.size()];
    std::string text = who.name + cctz::format(": see you %a %H:%M\n", at, who.zone);
    book.schedule("appointment/reminder/" + std::to_string(visit), at, [this, text] { noteSent(text); });
  }

  void writeAudit() {
    written += fwrite(audit.data() + written, 1, audit.size() - written, stdout);
#ifdef FIXED
    audit.clear();
    written = 0;
#endif
  }
};

int main() {
  Clinic clinic;
  agenda::Instant now{cctz::seconds(1700000000)};
  for (int visit = 0; visit < 14000; visit++) {
    now += cctz::seconds(visit % 1000 < 700 ? 30 : 150);
    clinic.bookVisit(visit, now + cctz::seconds(rand() % 86400));
    clinic.book.advance(now);
    if (visit % 200 == 0)
      clinic.writeAudit();
  }
}
