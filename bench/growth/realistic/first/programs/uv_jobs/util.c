#include "util.h"
#include <stdlib.h>
#include <string.h>

void *xmalloc(size_t size) {
  void *p = malloc(size);
  if (!p)
    abort();
  return p;
}

void *xcalloc(size_t count, size_t size) { return memset(xmalloc(count * size), 0, count * size); }

blob_t *blob_new(size_t len) {
  blob_t *blob = xmalloc(sizeof *blob);
  blob->len = len;
  blob->data = xcalloc(len, 1);
  return blob;
}

blob_t *blob_dup(const blob_t *blob) {
  blob_t *copy = blob_new(blob->len);
  memcpy(copy->data, blob->data, blob->len);
  return copy;
}

void blob_free(blob_t *blob) {
  if (blob)
    free(blob->data);
  free(blob);
}
