#include "answers.h"

#define HOSTS 2048

static struct {
  ldns_pkt *reply;
  long until;
} known[HOSTS];

const ldns_pkt *answers_recall(unsigned host) { return known[host % HOSTS].reply; }

void answers_learn(unsigned host, const ldns_pkt *reply, long until) {
  known[host % HOSTS].reply = ldns_pkt_clone(reply);
  known[host % HOSTS].until = until;
}

void answers_age(long now) {
  for (int i = 0; i < HOSTS; i++)
    if (known[i].reply && known[i].until < now) {
      ldns_pkt_free(known[i].reply);
      known[i].reply = NULL;
    }
}
