#include "faxq.h"
#include <stdlib.h>
#include <string.h>

void *must(size_t bytes) {
  void *p = calloc(1, bytes);
  if (!p)
    abort();
  return p;
}

char *keep(const char *text) { return strcpy(must(strlen(text) + 1), text); }
