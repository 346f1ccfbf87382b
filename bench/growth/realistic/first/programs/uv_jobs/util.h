#pragma once
#include <stddef.h>

typedef struct {
  size_t len;
  unsigned char *data;
} blob_t;

void *xmalloc(size_t size);
void *xcalloc(size_t count, size_t size);
blob_t *blob_new(size_t len);
blob_t *blob_dup(const blob_t *blob);
void blob_free(blob_t *blob);
