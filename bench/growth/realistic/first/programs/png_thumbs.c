/* Makes thumbnails of uploaded PNG files. A few uploads are cut short. */
#include <png.h>
#include <stdlib.h>
#include <string.h>

struct upload {
  unsigned char *bytes;
  size_t size, at;
};

static struct upload samples[12];
static unsigned char *thumbs[128];

static void make_sample(struct upload *u, int side) {
  png_image image = {.version = PNG_IMAGE_VERSION, .width = side, .height = side, .format = PNG_FORMAT_RGB};
  unsigned char *pixels = malloc(PNG_IMAGE_SIZE(image));
  for (size_t i = 0; i < PNG_IMAGE_SIZE(image); i++)
    pixels[i] = i / 7 + i % 3 * 40;
  u->bytes = malloc(u->size = PNG_IMAGE_SIZE(image) / 2);
  if (!png_image_write_to_memory(&image, u->bytes, &u->size, 0, pixels, 0, NULL))
    abort();
  u->bytes = realloc(u->bytes, u->size);
  free(pixels);
}

static void read_bytes(png_structp png, png_bytep out, size_t n) {
  struct upload *u = png_get_io_ptr(png);
  if (u->at + n > u->size)
    png_longjmp(png, 1);
  memcpy(out, u->bytes + u->at, n);
  u->at += n;
}

static unsigned char *decode_upload(struct upload *u, int *side) {
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct(png);
  unsigned char *volatile pixels = NULL;
  if (setjmp(png_jmpbuf(png))) {
#ifdef FIXED
    free(pixels);
#endif
    png_destroy_read_struct(&png, &info, NULL);
    return NULL;
  }
  png_set_read_fn(png, u, read_bytes);
  png_read_info(png, info);
  *side = png_get_image_height(png, info);
  size_t stride = png_get_rowbytes(png, info);
  pixels = malloc(stride * *side);
  for (int y = 0; y < *side; y++)
    png_read_row(png, pixels + y * stride, NULL);
  png_destroy_read_struct(&png, &info, NULL);
  return pixels;
}

static unsigned char *shrink(const unsigned char *pixels, int side) {
  unsigned char *thumb = malloc(48 * 48 * 3);
  for (int y = 0; y < 48; y++)
    for (int x = 0; x < 48; x++)
      memcpy(thumb + (y * 48 + x) * 3, pixels + (y * side / 48 * side + x * side / 48) * 3, 3);
  return thumb;
}

int main(void) {
  for (int i = 0; i < 12; i++)
    make_sample(&samples[i], i == 11 ? 500 : 100 + 12 * i);
  for (int n = 0; n < 1100; n++) {
    struct upload u = samples[n % 270 == 200 ? 11 : rand() % 11];
    int side;
    if (rand() % 70 == 0)
      u.size -= u.size / 4;
    unsigned char *pixels = decode_upload(&u, &side);
    if (!pixels)
      continue;
    free(thumbs[n % 128]);
    thumbs[n % 128] = shrink(pixels, side);
    free(pixels);
  }
  return 0;
}
