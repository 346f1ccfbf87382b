#include "ledger.h"
#include <stdio.h>

typedef struct {
  char key[40];
  UT_hash_handle hh;
} Seen;

static Account *accounts;
static Seen *seen;

void accounts_open(int count) {
  for (int i = 0; i < count; i++) {
    Account *a = malloc(sizeof(Account));
    a->number = i;
    mpz_init2(a->balance, 512);
    mpz_ui_pow_ui(a->balance, 10, 60);
    HASH_ADD_INT(accounts, number, a);
  }
}

Account *account_find(int number) {
  Account *a;
  HASH_FIND_INT(accounts, &number, a);
  return a;
}

int transfer_is_duplicate(long id) {
  char key[40];
  Seen *s;
  sprintf(key, "transfer-%020ld", id);
  HASH_FIND_STR(seen, key, s);
  if (s)
    return 1;
  s = malloc(sizeof(Seen));
  strcpy(s->key, key);
  HASH_ADD_STR(seen, key, s);
#ifdef FIXED
  if (HASH_COUNT(seen) > 3000) {
    Seen *oldest = seen;
    HASH_DEL(seen, oldest);
    free(oldest);
  }
#endif
  return 0;
}
