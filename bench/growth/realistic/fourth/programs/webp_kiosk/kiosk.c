#include <stdlib.h>
#include <string.h>
#include <webp/encode.h>

#define SIDE 48
#define SHOTS 100

struct mirror {
  WebPConfig quality;
  WebPMemoryWriter out;
  uint8_t *screen;
  void *recent[SHOTS];
};

static void repaint(uint8_t *rgb) {
  for (int i = 0; i < SIDE * SIDE * 3; i += 1 + rand() % 9)
    rgb[i] = rand();
}

static size_t grab(struct mirror *m) {
  WebPPicture pic;
  if (!WebPPictureInit(&pic))
    abort();
  pic.width = pic.height = SIDE;
  pic.writer = WebPMemoryWrite;
  pic.custom_ptr = &m->out;
#ifdef FIXED
  m->out.size = 0;
#endif
  size_t start = m->out.size;
  WebPPictureImportRGB(&pic, m->screen, SIDE * 3);
  WebPEncode(&m->quality, &pic);
  WebPPictureFree(&pic);
  return m->out.size - start;
}

static void offer(struct mirror *m, int slot, size_t size) {
  free(m->recent[slot]);
  m->recent[slot] = memcpy(malloc(size), m->out.mem + m->out.size - size, size);
}

int main(void) {
  struct mirror m = {.screen = calloc(SIDE * SIDE, 3)};
  if (!WebPConfigInit(&m.quality))
    return 1;
  m.quality.method = 0;
  WebPMemoryWriterInit(&m.out);
  for (int frame = 0; frame < 900; frame++) {
    repaint(m.screen);
    offer(&m, frame % SHOTS, grab(&m));
  }
  for (int i = 0; i < SHOTS; i++)
    free(m.recent[i]);
  WebPMemoryWriterClear(&m.out);
  free(m.screen);
  return 0;
}
