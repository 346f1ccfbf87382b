#include "answers.h"

static ldns_rr *zone_soa, *zone_address;

static ldns_pkt *ask_upstream(unsigned host, bool exists) {
  char name[64];
  ldns_pkt *reply;
  snprintf(name, sizeof name, "host%u.example.net.", host);
  ldns_pkt_query_new_frm_str(&reply, name, LDNS_RR_TYPE_A, LDNS_RR_CLASS_IN, LDNS_RD);
  ldns_pkt_push_rr(reply, exists ? LDNS_SECTION_ANSWER : LDNS_SECTION_AUTHORITY,
                   ldns_rr_clone(exists ? zone_address : zone_soa));
  return reply;
}

static unsigned negative_ttl(const ldns_pkt *reply) {
  ldns_rr_list *soa = ldns_pkt_rr_list_by_type(reply, LDNS_RR_TYPE_SOA, LDNS_SECTION_AUTHORITY);
  unsigned ttl = ldns_rdf2native_int32(ldns_rr_rdf(ldns_rr_list_rr(soa, 0), 6));
#ifdef FIXED
  ldns_rr_list_deep_free(soa);
#else
  ldns_rr_list_free(soa);
#endif
  return ttl;
}

static void resolve(unsigned host, bool exists, long now) {
  if (answers_recall(host))
    return;
  ldns_pkt *reply = ask_upstream(host, exists);
  answers_learn(host, reply, now + (exists ? 900 : negative_ttl(reply)));
  ldns_pkt_free(reply);
}

int main(void) {
  ldns_rr_new_frm_str(&zone_soa, "example.net. 60 IN SOA ns.example.net. dns.example.net. 1 7200 900 86400 60", 0, NULL, NULL);
  ldns_rr_new_frm_str(&zone_address, "www.example.net. 900 IN A 192.0.2.7", 0, NULL, NULL);
  for (long now = 0; now < 40000; now++) {
    bool typo_storm = now % 5200 > 4600;
    resolve(rand() % 2048, !(typo_storm && rand() % 4 == 0), now);
    if (now % 100 == 0)
      answers_age(now);
  }
  answers_age(1L << 40);
  return 0;
}
