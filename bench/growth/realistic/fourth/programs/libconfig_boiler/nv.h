#include <libconfig.h>

config_setting_t *nv_row(config_setting_t *list);
void nv_int(config_setting_t *row, const char *key, int value);
void nv_text(config_setting_t *row, const char *key, const char *value);
