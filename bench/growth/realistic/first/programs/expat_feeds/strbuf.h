#ifndef STRBUF_H
#define STRBUF_H
#include <stdlib.h>
#include <string.h>

struct strbuf {
  char *buf;
  size_t len, alloc;
};

static inline void strbuf_grow(struct strbuf *sb, size_t extra) {
  if (sb->len + extra < sb->alloc)
    return;
  sb->alloc = (sb->len + extra + 16) * 3 / 2;
  sb->buf = realloc(sb->buf, sb->alloc);
}

static inline void strbuf_add(struct strbuf *sb, const char *data, size_t len) {
  strbuf_grow(sb, len);
  memcpy(sb->buf + sb->len, data, len);
  sb->buf[sb->len += len] = '\0';
}

static inline void strbuf_addstr(struct strbuf *sb, const char *s) { strbuf_add(sb, s, strlen(s)); }
static inline void strbuf_reset(struct strbuf *sb) { sb->len = 0; }
#endif
