#include <stddef.h>

#define PAGE_ROW 216

struct page {
  unsigned char *dots;
  unsigned rows;
};

void *must(size_t bytes);
char *keep(const char *text);

void page_scan(const char *path, unsigned rows, int ink);
int page_load(const char *path, struct page *out);
