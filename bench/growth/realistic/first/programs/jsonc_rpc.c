/* JSON-RPC over an inventory that is held in memory. */
#include <json-c/json.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ITEMS 3000
#define REPLY_SLOTS 400

static json_object *inventory;
static char *replyCache[REPLY_SLOTS];

static void loadInventory(void) {
  inventory = json_object_new_object();
  for (int i = 0; i < ITEMS; i++) {
    char key[16], text[200];
    sprintf(key, "A%d", i);
    sprintf(text, "{\"name\":\"bracket %d\",\"stock\":%d,\"bins\":[%d,%d]}", i, i % 70, i % 9, i % 31);
    json_object_object_add(inventory, key, json_tokener_parse(text));
  }
}

static json_object *makeError(int code, const char *message) {
  json_object *error = json_object_new_object();
  json_object_object_add(error, "code", json_object_new_int(code));
  json_object_object_add(error, "message", json_object_new_string(message));
  return error;
}

static json_object *callMethod(json_object *request) {
  json_object *reply = json_object_new_object(), *item;
  const char *sku = json_object_get_string(json_object_object_get(request, "params"));
  json_object_object_add(reply, "id", json_object_get(json_object_object_get(request, "id")));
  if (!strcmp(sku, "*")) {
    json_object *copy = NULL;
    json_object_deep_copy(json_object_object_get(inventory, "A1"), &copy, NULL);
    for (int i = 0; i < 400; i++) {
      char key[16];
      sprintf(key, "page%d", i);
      json_object_object_add(copy, key, json_object_new_object());
    }
    json_object_object_add(reply, "result", copy);
  } else if (json_object_object_get_ex(inventory, sku, &item)) {
    json_object_object_add(reply, "result", json_object_get(item));
  } else {
    json_object *error = makeError(-32602, "no such item");
#ifndef FIXED
    json_object_get(error);
#endif
    json_object_object_add(reply, "error", error);
  }
  return reply;
}

static void serveLine(const char *line, int id) {
  json_object *request = json_tokener_parse(line);
  json_object *reply = callMethod(request);
  free(replyCache[id % REPLY_SLOTS]);
  replyCache[id % REPLY_SLOTS] = strdup(json_object_to_json_string(reply));
  json_object_put(reply);
  json_object_put(request);
}

int main(void) {
  loadInventory();
  for (int id = 1; id <= 22000; id++) {
    char line[128], sku[16] = "*";
    if (id % 4700)
      sprintf(sku, "A%d", rand() % (ITEMS + 45));
    sprintf(line, "{\"jsonrpc\":\"2.0\",\"id\":%d,\"method\":\"get\",\"params\":\"%s\"}", id, sku);
    serveLine(line, id);
  }
  json_object_put(inventory);
  return 0;
}
