#define _GNU_SOURCE
#include "rules.h"
#include <stdio.h>
#include <stdlib.h>

static char *scrollback[1500];

static char *next_line(int n) {
  char *line;
  if (asprintf(&line, "%d checkout field%d=%d trace=%0*d", n, rand() % 300, rand(), 20 + rand() % 200, n) < 0)
    exit(1);
  return line;
}

int main(void) {
  struct ruleset rules = {0};
  OnigEncoding ascii = ONIG_ENCODING_ASCII;
  int masked = 0;
  onig_initialize(&ascii, 1);
  for (int n = 0; n < 16000; n++) {
    if (n % 1400 == 0)
      rs_refresh(&rules, n);
    free(scrollback[n % 1500]);
    masked += rs_mask(&rules, scrollback[n % 1500] = next_line(n));
  }
  printf("%d masked\n", masked);
  return 0;
}
