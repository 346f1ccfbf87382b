#include "nv.h"

static config_setting_t *field(config_setting_t *row, const char *key, int type) {
  config_setting_t *s = config_setting_get_member(row, key);
  return s ? s : config_setting_add(row, key, type);
}

config_setting_t *nv_row(config_setting_t *list) { return config_setting_add(list, NULL, CONFIG_TYPE_GROUP); }

void nv_int(config_setting_t *row, const char *key, int value) {
  config_setting_set_int(field(row, key, CONFIG_TYPE_INT), value);
}

void nv_text(config_setting_t *row, const char *key, const char *value) {
  config_setting_set_string(field(row, key, CONFIG_TYPE_STRING), value);
}
