/* Settles transfers in exact arithmetic, with interest on those that are late. */
#include "ledger.h"
#include <stdio.h>

#define ACCOUNTS 8000

static void add_interest(mpz_t amount, unsigned days) {
  mpz_t numerator, denominator;
  mpz_inits(numerator, denominator, NULL);
  mpz_ui_pow_ui(numerator, 100013, days);
  mpz_ui_pow_ui(denominator, 100000, days);
  mpz_mul(amount, amount, numerator);
  mpz_tdiv_q(amount, amount, denominator);
  mpz_clear(numerator);
#ifdef FIXED
  mpz_clear(denominator);
#endif
}

static void settle(long id) {
  Account *from = account_find(rand() % ACCOUNTS), *to = account_find(rand() % ACCOUNTS);
  mpz_t amount;
  if (transfer_is_duplicate(id))
    return;
  mpz_init_set_ui(amount, rand());
  if (rand() % 10 == 0)
    add_interest(amount, 30 + rand() % 120);
  mpz_sub(from->balance, from->balance, amount);
  mpz_add(to->balance, to->balance, amount);
  mpz_clear(amount);
}

static void print_statements(FILE *out) {
  char **lines = malloc(ACCOUNTS * sizeof(char *));
  for (int i = 0; i < ACCOUNTS; i++)
    lines[i] = mpz_get_str(NULL, 10, account_find(i)->balance);
  for (int i = 0; i < ACCOUNTS; i++) {
    fprintf(out, "%d %s\n", i, lines[i]);
    free(lines[i]);
  }
  free(lines);
}

int main(void) {
  accounts_open(ACCOUNTS);
  for (long id = 1; id <= 45000; id++) {
    settle(rand() % 50 ? id : id - 1);
    if (id % 13000 == 0)
      print_statements(stdout);
  }
  return 0;
}
