#include <stdbool.h>

#include <ldns/ldns.h>

const ldns_pkt *answers_recall(unsigned host);
void answers_learn(unsigned host, const ldns_pkt *reply, long until);
void answers_age(long now);
