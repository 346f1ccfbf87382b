#include <qrencode.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>

struct slip {
  STAILQ_ENTRY(slip) link;
  unsigned char dots[];
};

static STAILQ_HEAD(, slip) spool = STAILQ_HEAD_INITIALIZER(spool);
static char *fares[1500];

static QRcode *symbol_for(int serial) {
  char text[64];
  snprintf(text, sizeof text, "TKT/%08d/%.20s", serial, fares[serial % 1500]);
  return QRcode_encodeString(text, 0, QR_ECLEVEL_L, QR_MODE_8, 1);
}

static void to_printer(const QRcode *qr) {
  int count = qr->width * qr->width;
  struct slip *s = malloc(sizeof *s + count * 4);
  for (int i = 0; i < count * 4; i++)
    s->dots[i] = qr->data[i / 4] & 1;
  STAILQ_INSERT_TAIL(&spool, s, link);
}

static void key_sell(int serial) {
  QRcode *qr = symbol_for(serial);
  to_printer(qr);
  QRcode_free(qr);
}

static void key_again(int serial) {
  QRcode *qr = symbol_for(serial / 2);
  to_printer(qr);
#ifdef FIXED
  QRcode_free(qr);
#else
  free(qr);
#endif
}

static void key_feed(int serial) {
  printf("fed at %d\n", serial);
  for (struct slip *s; (s = STAILQ_FIRST(&spool)); free(s))
    STAILQ_REMOVE_HEAD(&spool, link);
}

static void (*const keypad[])(int) = {key_sell, key_sell, key_sell, key_sell, key_sell, key_again, key_sell, key_feed};

int main(void) {
  for (int i = 0; i < 1500; i++)
    snprintf(fares[i] = malloc(160), 160, "ZONE %02d TO ZONE %02d ADULT SINGLE", i / 40, i % 40);
  for (int serial = 0; serial < 1600; serial++)
    keypad[rand() % 8](serial);
  return 0;
}
