#include "mem.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void *mem_zalloc(size_t size) {
  void *p = calloc(1, size);
  if (p == NULL)
    abort();
  return p;
}

char *mem_printf(const char *format, ...) {
  va_list ap;
  va_start(ap, format);
  int size = vsnprintf(NULL, 0, format, ap) + 1;
  va_end(ap);
  char *text = mem_zalloc(size);
  va_start(ap, format);
  vsnprintf(text, size, format, ap);
  va_end(ap);
  return text;
}
