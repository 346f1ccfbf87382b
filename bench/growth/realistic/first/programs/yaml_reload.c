/* A routing daemon that reloads one zone's YAML whenever it is pushed. Bad pushes come in runs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#define NZONES 40

static yaml_document_t *zones[NZONES];

static size_t render_zone(char *text, int zone, int broken) {
  size_t n = sprintf(text, "version: %d\nzone: z%d\nroutes:\n", broken ? 1 : 2, zone);
  for (int i = 0, count = 20 + rand() % 15; i < count; i++)
    n += sprintf(text + n, "  - {prefix: /svc/%d/v%d, upstream: pool-%d, weight: %d}\n", i, zone, rand() % 90, i);
  return n;
}

static yaml_document_t *parse_zone(const char *text, size_t len) {
  yaml_parser_t parser;
  yaml_document_t *doc = malloc(sizeof(*doc));
  yaml_parser_initialize(&parser);
  yaml_parser_set_input_string(&parser, (const unsigned char *)text, len);
  if (!yaml_parser_load(&parser, doc))
    abort();
  yaml_parser_delete(&parser);
  return doc;
}

static void drop_zone(yaml_document_t *doc) {
  if (doc == NULL)
    return;
  yaml_document_delete(doc);
  free(doc);
}

static int reload_zone(int zone, int broken) {
  char text[8192];
  yaml_document_t *doc = parse_zone(text, render_zone(text, zone, broken));
  yaml_node_pair_t *first = yaml_document_get_root_node(doc)->data.mapping.pairs.start;
  if (strcmp((char *)yaml_document_get_node(doc, first->value)->data.scalar.value, "2") != 0) {
#ifdef FIXED
    drop_zone(doc);
#endif
    return -1;
  }
  drop_zone(zones[zone]);
  zones[zone] = doc;
  return 0;
}

static int route_request(int zone, int service) {
  char *path = malloc(64);
  int found = 0;
  sprintf(path, "/svc/%d/v%d", service, zone);
  for (yaml_node_t *n = zones[zone]->nodes.start; n < zones[zone]->nodes.top && !found; n++)
    found = n->type == YAML_SCALAR_NODE && !strcmp((char *)n->data.scalar.value, path);
  free(path);
  return found;
}

int main(void) {
  long routed = 0, refused = 0;
  for (int z = 0; z < NZONES; z++)
    reload_zone(z, 0);
  for (int push = 0; push < 600; push++) {
    refused -= reload_zone(rand() % NZONES, push % 130 >= 70 && push % 130 < 82);
    for (int r = 0; r < 60; r++)
      routed += route_request(rand() % NZONES, rand() % 30);
  }
  printf("%ld routed, %ld pushes refused\n", routed, refused);
  return 0;
}
