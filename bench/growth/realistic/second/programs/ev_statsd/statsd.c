/* Aggregates timings that arrive on a pipe. Some senders put a job number in the metric's name. */
#include "mem.h"
#include <ev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BUCKETS 4096

typedef struct metric {
  struct metric *next;
  char *name;
  unsigned *histogram;
  int idle_flushes;
} metric;

typedef struct {
  char name[60];
  int millis;
} sample;

static metric *table[BUCKETS];
static int pipe_fds[2];

static metric *metric_for(const char *name) {
  unsigned hash = 5381;
  for (const char *c = name; *c; c++)
    hash = hash * 33 + *c;
  for (metric *m = table[hash % BUCKETS]; m; m = m->next)
    if (!strcmp(m->name + 6, name))
      return m;
  metric *m = NEW(metric);
  m->name = mem_printf("stats.%s", name);
  m->histogram = mem_zalloc(128 * sizeof(unsigned));
  m->next = table[hash % BUCKETS];
  return table[hash % BUCKETS] = m;
}

static void flush_metrics(void) {
  char **lines = mem_zalloc(20000 * sizeof(char *));
  int n = 0;
  for (int b = 0; b < BUCKETS; b++) {
    for (metric **link = &table[b], *m; (m = *link);) {
      if (m->idle_flushes++ == 0)
        lines[n++] = mem_printf("%s.fast %u", m->name, m->histogram[0]);
#ifdef FIXED
      if (m->idle_flushes > 3) {
        *link = m->next;
        free(m->name);
        free(m->histogram);
        free(m);
        continue;
      }
#endif
      link = &m->next;
    }
  }
  while (n--) {
    puts(lines[n]);
    free(lines[n]);
  }
  free(lines);
}

static void samples_cb(EV_P_ ev_io *w, int revents) {
  sample *batch = mem_zalloc(64 * sizeof(sample));
  for (int i = 0, n = read(w->fd, batch, 64 * sizeof(sample)) / sizeof(sample); i < n; i++) {
    metric *m = metric_for(batch[i].name);
    m->histogram[batch[i].millis / 8]++;
    m->idle_flushes = 0;
  }
  free(batch);
}

static void sender_cb(EV_P_ ev_idle *w, int revents) {
  static int round;
  sample batch[32] = {0};
  for (int i = 0; i < 32; i++) {
    if (rand() % 160)
      sprintf(batch[i].name, "web%d.route%d.latency", rand() % 20, rand() % 90);
    else
      sprintf(batch[i].name, "cron.job%d.duration", round);
    batch[i].millis = rand() % 1000;
  }
  if (write(pipe_fds[1], batch, sizeof batch) < 0)
    abort();
  if (++round % 250 == 0)
    flush_metrics();
  if (round == 9000)
    ev_break(EV_A_ EVBREAK_ALL);
}

int main(void) {
  ev_io input;
  ev_idle sender;
  if (pipe(pipe_fds))
    return 1;
  ev_io_init(&input, samples_cb, pipe_fds[0], EV_READ);
  ev_idle_init(&sender, sender_cb);
  ev_io_start(EV_DEFAULT, &input);
  ev_idle_start(EV_DEFAULT, &sender);
  ev_run(EV_DEFAULT, 0);
  return 0;
}
