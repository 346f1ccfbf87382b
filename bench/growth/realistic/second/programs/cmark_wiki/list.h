#include <stdlib.h>

struct list {
  struct list *next;
  void *item;
};

static inline struct list *list_prepend(struct list *rest, void *item) {
  struct list *cell = malloc(sizeof *cell);
  cell->next = rest;
  cell->item = item;
  return cell;
}

static inline void list_free(struct list *cell, void (*free_item)(void *)) {
  for (struct list *next; cell; cell = next) {
    next = cell->next;
    if (free_item)
      free_item(cell->item);
    free(cell);
  }
}
