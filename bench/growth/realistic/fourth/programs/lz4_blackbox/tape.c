#include "tape.h"
#include <lz4.h>
#include <stdlib.h>

#define SEGMENT 32768

struct tape {
  LZ4_stream_t *packer;
  char *bytes;
  int used;
};

tape *tape_begin(void) {
  tape *t = calloc(1, sizeof *t);
  t->packer = LZ4_createStream();
  t->bytes = malloc(SEGMENT);
  return t;
}

int tape_put(tape *t, const char *frame, int size) {
  t->used += LZ4_compress_fast_continue(t->packer, frame, t->bytes + t->used, size, SEGMENT - t->used, 1);
  return SEGMENT - t->used > LZ4_compressBound(size);
}

int tape_seal(tape *t) {
  int used = t->used;
  LZ4_freeStream(t->packer);
  free(t->bytes);
  free(t);
  return used;
}

void tape_abandon(tape *t) {
#ifdef FIXED
  LZ4_freeStream(t->packer);
#endif
  free(t->bytes);
  free(t);
}
