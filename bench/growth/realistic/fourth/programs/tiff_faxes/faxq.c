#include "faxq.h"
#include <stdio.h>
#include <stdlib.h>

static struct page tray[24];
static int waiting;

static char **read_directory(int count) {
  char **book = must(count * sizeof *book), line[128];
  for (int i = 0; i < count; i++) {
    snprintf(line, sizeof line, "Surgery %d, reception desk, extension %060d", i, i);
    book[i] = keep(line);
  }
  return book;
}

static void dial_out(const char *who) {
  printf("%d pages to %s\n", waiting, who);
  while (waiting)
    free(tray[--waiting].dots);
}

int main(void) {
  char **book = read_directory(9000);
  for (int sheet = 0; sheet < 2400; sheet++) {
    page_scan("incoming.tif", 40 + rand() % 80, rand() % 35 ? 0x18 : 0);
    waiting += page_load("incoming.tif", &tray[waiting]);
    if (waiting == 24 || rand() % 9 == 0)
      dial_out(book[rand() % 9000]);
  }
  return remove("incoming.tif");
}
