/* A wiki that keeps its pages parsed, caches their HTML, and checks the links of each edit. */
#include "list.h"
#include <cmark.h>
#include <stdio.h>
#include <string.h>

#define PAGE_COUNT 250

static struct {
  cmark_node *tree;
  char *html;
} pages[PAGE_COUNT];

static cmark_node *write_page(int id) {
  char text[4096];
  int n = sprintf(text, "# Page %d\n\n", id);
  for (int i = 3 + rand() % 6; i > 0; i--)
    n += sprintf(text + n, "Restart the *worker*, then see [the runbook](/wiki/operations/runbook-%d).\n\n",
                 rand() % 300);
  return cmark_parse_document(text, n, CMARK_OPT_DEFAULT);
}

static struct list *collect_links(cmark_node *tree) {
  struct list *links = NULL;
  cmark_iter *iter = cmark_iter_new(tree);
  for (cmark_event_type event; (event = cmark_iter_next(iter)) != CMARK_EVENT_DONE;) {
    cmark_node *node = cmark_iter_get_node(iter);
    if (event != CMARK_EVENT_ENTER || cmark_node_get_type(node) != CMARK_NODE_LINK)
      continue;
    links = list_prepend(links, strdup(cmark_node_get_url(node)));
  }
  cmark_iter_free(iter);
  return links;
}

static int save_edit(int id) {
  int broken = 0;
  if (pages[id].tree)
    cmark_node_free(pages[id].tree);
  free(pages[id].html);
  pages[id].html = NULL;
  pages[id].tree = write_page(id);
  struct list *links = collect_links(pages[id].tree);
  for (struct list *l = links; l; l = l->next)
    broken += atoi(strrchr(l->item, '-') + 1) >= PAGE_COUNT;
#ifdef FIXED
  list_free(links, free);
#else
  list_free(links, NULL);
#endif
  return broken;
}

static void show_page(int id) {
  if (!pages[id].html)
    pages[id].html = cmark_render_html(pages[id].tree, CMARK_OPT_DEFAULT);
  fputs(pages[id].html, stdout);
}

static void export_site(void) {
  struct list *files = NULL;
  for (int id = 0; id < PAGE_COUNT; id++)
    files = list_prepend(files, cmark_render_xml(pages[id].tree, 0));
  for (struct list *l = files; l; l = l->next)
    fputs(l->item, stdout);
  list_free(files, free);
}

int main(void) {
  int broken = 0;
  for (int id = 0; id < PAGE_COUNT; id++)
    broken += save_edit(id);
  for (int request = 1; request <= 25000; request++) {
    if (rand() % 8 == 0)
      broken += save_edit(rand() % PAGE_COUNT);
    else
      show_page(rand() % PAGE_COUNT);
    if (request % 7000 == 0)
      export_site();
  }
  printf("%d broken links\n", broken);
  return 0;
}
