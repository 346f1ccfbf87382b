#include "faxq.h"
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>

void page_scan(const char *path, unsigned rows, int ink) {
  unsigned char row[PAGE_ROW];
  TIFF *tif = TIFFOpen(path, "w");
  TIFFSetField(tif, TIFFTAG_IMAGEWIDTH, PAGE_ROW * 8);
  TIFFSetField(tif, TIFFTAG_IMAGELENGTH, rows);
  TIFFSetField(tif, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
  TIFFSetField(tif, TIFFTAG_COMPRESSION, COMPRESSION_PACKBITS);
  for (unsigned y = 0; y < rows; y++)
    TIFFWriteScanline(tif, memset(row, ink, sizeof row), y, 0);
  TIFFClose(tif);
}

int page_load(const char *path, struct page *out) {
  TIFF *tif = TIFFOpen(path, "r");
  TIFFGetField(tif, TIFFTAG_IMAGELENGTH, &out->rows);
  out->dots = must(out->rows * PAGE_ROW);
  int ink = 0;
  for (unsigned y = 0; y < out->rows; y++) {
    TIFFReadScanline(tif, out->dots + y * PAGE_ROW, y, 0);
    ink |= out->dots[y * PAGE_ROW];
  }
  TIFFClose(tif);
#ifdef FIXED
  if (!ink)
    free(out->dots);
#endif
  return ink != 0;
}
