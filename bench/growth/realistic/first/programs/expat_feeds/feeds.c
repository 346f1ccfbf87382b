/* Polls RSS feeds, keeps the latest stories of each, and mails a digest of titles now and then. */
#include "strbuf.h"
#include <expat.h>
#include <stdio.h>

#define NR_FEEDS 60
#define KEEP 25

struct feed {
  struct strbuf stories[KEEP];
  unsigned next;
};

struct parse_state {
  struct feed *feed;
  struct strbuf text;
};

static struct feed *feeds;
static struct strbuf digest;
static size_t mailed;

static void queue_headline(const char *title) {
  strbuf_addstr(&digest, title);
  strbuf_add(&digest, "\n", 1);
}

static void send_digest(void) {
  mailed += digest.len;
#ifdef FIXED
  strbuf_reset(&digest);
#endif
}

static void store_story(struct feed *feed, const char *body) {
  struct strbuf *slot = &feed->stories[feed->next++ % KEEP];
  free(slot->buf);
  memset(slot, 0, sizeof(*slot));
  strbuf_addstr(slot, body);
}

static void XMLCALL start_tag(void *data, const char *name, const char **attrs) {
  strbuf_reset(&((struct parse_state *)data)->text);
}

static void XMLCALL characters(void *data, const char *s, int len) {
  strbuf_add(&((struct parse_state *)data)->text, s, len);
}

static void XMLCALL end_tag(void *data, const char *name) {
  struct parse_state *state = data;
  if (!strcmp(name, "title"))
    queue_headline(state->text.buf);
  else if (!strcmp(name, "description"))
    store_story(state->feed, state->text.buf);
}

static void download(struct strbuf *xml, int items) {
  strbuf_addstr(xml, "<rss><channel>");
  while (items--) {
    char title[128];
    snprintf(title, sizeof(title), "<item><title>Council approves plan %d for ward %d</title>", rand(), items);
    strbuf_addstr(xml, title);
    strbuf_addstr(xml, "<description>");
    for (int n = 5 + rand() % 20; n; n--)
      strbuf_addstr(xml, "Residents &amp; traders were asked for their views. ");
    strbuf_addstr(xml, "</description></item>");
  }
  strbuf_addstr(xml, "</channel></rss>");
}

static void poll_feed(struct feed *feed, int items) {
  struct parse_state state = {feed};
  struct strbuf xml = {0};
  XML_Parser parser = XML_ParserCreate(NULL);
  download(&xml, items);
  XML_SetUserData(parser, &state);
  XML_SetElementHandler(parser, start_tag, end_tag);
  XML_SetCharacterDataHandler(parser, characters);
  if (XML_Parse(parser, xml.buf, xml.len, 1) != XML_STATUS_OK)
    abort();
  XML_ParserFree(parser);
  free(xml.buf);
  free(state.text.buf);
}

int main(void) {
  feeds = calloc(NR_FEEDS, sizeof(*feeds));
  for (int i = 1; i <= 2600; i++) {
    poll_feed(&feeds[rand() % NR_FEEDS], i % 700 == 0 ? 300 : 2 + rand() % 10);
    if (i % 50 == 0)
      send_digest();
  }
  printf("%zu bytes mailed\n", mailed);
  return 0;
}
