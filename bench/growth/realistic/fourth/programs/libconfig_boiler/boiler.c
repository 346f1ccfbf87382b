#include "nv.h"
#include <stdlib.h>
#include <unistd.h>

#define ROOMS 2500

static config_setting_t *rooms, *overrides, *running;

static void commission(config_t *cfg) {
  rooms = config_setting_add(config_root_setting(cfg), "rooms", CONFIG_TYPE_LIST);
  overrides = config_setting_add(config_root_setting(cfg), "overrides", CONFIG_TYPE_LIST);
  for (int i = 0; i < ROOMS; i++) {
    config_setting_t *room = nv_row(rooms);
    nv_int(room, "setpoint", 190 + i % 30);
    nv_int(room, "measured", 0);
    nv_text(room, "status", "not yet heard from");
  }
}

static void end_boost(void) {
#ifdef FIXED
  config_setting_remove_elem(overrides, config_setting_index(running));
#else
  nv_int(running, "active", 0);
#endif
  running = NULL;
}

static void start_boost(int room) {
  running = nv_row(overrides);
  nv_int(running, "room", room);
  nv_int(running, "active", 1);
  nv_text(running, "reason", "boost button on the wall thermostat");
}

static void poll_room(int index) {
  char status[64];
  config_setting_t *room = config_setting_get_elem(rooms, index);
  int measured = 170 + rand() % 60;
  snprintf(status, sizeof status, "valve %d%% open", measured % 100);
  nv_int(room, "measured", measured);
  nv_text(room, "status", status);
}

int main(void) {
  config_t cfg;
  config_init(&cfg);
  commission(&cfg);
  for (int tick = 0; tick < 150000; tick++) {
    poll_room(tick % ROOMS);
    if (rand() % 280)
      continue;
    if (running)
      end_boost();
    else
      start_boost(tick % ROOMS);
  }
  _exit(0);
}
