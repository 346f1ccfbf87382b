#include <gumbo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  char *title;
  char *excerpt;
} Card;

static Card *cards[120];

static char *Download(int link) {
  char *html;
  size_t size;
  FILE *out = open_memstream(&html, &size);
  if (link % 41 != 30)
    fprintf(out, "<title>Story number %d</title>", link);
  for (int n = 10 + rand() % 40; n > 0; n--)
    fprintf(out, "<p class=\"c%d\">Some words and <a href=\"/%d\">a link</a></p>", n, rand());
  fclose(out);
  return html;
}

static const GumboNode *Find(const GumboNode *node, GumboTag tag) {
  if (node->type != GUMBO_NODE_ELEMENT)
    return NULL;
  if (node->v.element.tag == tag)
    return node->v.element.children.data[0];
  const GumboNode *found = NULL;
  for (unsigned i = 0; !found && i < node->v.element.children.length; i++)
    found = Find(node->v.element.children.data[i], tag);
  return found;
}

static Card *Summarise(const char *html) {
  GumboOutput *page = gumbo_parse(html);
  const GumboNode *title = Find(page->root, GUMBO_TAG_TITLE);
  if (!title) {
#ifdef FIXED
    gumbo_destroy_output(&kGumboDefaultOptions, page);
#endif
    return NULL;
  }
  Card *card = malloc(sizeof *card);
  card->title = strdup(title->v.text.text);
  card->excerpt = strndup(html, 1500);
  gumbo_destroy_output(&kGumboDefaultOptions, page);
  return card;
}

static void Pin(Card **slot, Card *card) {
  if (*slot) {
    free((*slot)->title);
    free((*slot)->excerpt);
    free(*slot);
  }
  *slot = card;
}

int main(void) {
  for (int link = 0; link < 700; link++) {
    char *html = Download(link);
    Pin(&cards[link % 120], Summarise(html));
    free(html);
  }
  return 0;
}
