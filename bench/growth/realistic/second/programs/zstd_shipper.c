/* Compresses log segments and holds a window of them for resending. The link drops about ten times in a run. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zstd.h>

#define WINDOW 300

typedef struct {
  ZSTD_CCtx *cctx;
  void *unacked[WINDOW];
  unsigned long seq;
} Link;

static size_t Segment_read(char **text) {
  size_t const lines = 40 + rand() % 120;
  size_t size = 0;
  *text = malloc(lines * 80);
  for (size_t n = 0; n < lines; n++)
    size += sprintf(*text + size, "GET /item/%d 200 %d\n", rand() % 9000, rand() % 50000);
  return size;
}

static void Link_connect(Link *link) {
  static const char greeting[16384] = "HELLO shipper/1";
  char frame[256];
#ifdef FIXED
  ZSTD_freeCCtx(link->cctx);
#endif
  link->cctx = ZSTD_createCCtx();
  ZSTD_compressCCtx(link->cctx, frame, sizeof(frame), greeting, sizeof(greeting), 3);
}

static void Link_send(Link *link, const char *text, size_t size) {
  void **const slot = &link->unacked[link->seq++ % WINDOW];
  size_t const bound = ZSTD_compressBound(size);
  void *const frame = malloc(bound);
  size_t const written = ZSTD_compressCCtx(link->cctx, frame, bound, text, size, 3);
  if (ZSTD_isError(written))
    abort();
  free(*slot);
  *slot = realloc(frame, written);
}

int main(void) {
  static Link link;
  Link_connect(&link);
  for (int n = 0; n < 3600; n++) {
    char *text;
    size_t const size = Segment_read(&text);
    if (rand() % 330 == 0)
      Link_connect(&link);
    Link_send(&link, text, size);
    free(text);
  }
  printf("%lu segments\n", link.seq);
  ZSTD_freeCCtx(link.cctx);
  return 0;
}
