#include <gmp.h>
#include <uthash.h>

typedef struct account {
  int number;
  mpz_t balance;
  UT_hash_handle hh;
} Account;

void accounts_open(int count);
Account *account_find(int number);
int transfer_is_duplicate(long id);
