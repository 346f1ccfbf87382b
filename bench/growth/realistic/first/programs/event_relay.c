/* A line-based publish relay that keeps the last message of each topic. Clients are socket pairs. */
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define TOPICS 1500
#define CLIENTS 9000

struct client {
  struct bufferevent *bev;
  struct evbuffer *transcript;
};

static struct event_base *base;
static char *retained[TOPICS];
static char *acl[4000];
static int started, connected;

static void load_acl(void) {
  for (int i = 0; i < 4000; i++) {
    char rule[128];
    snprintf(rule, sizeof rule, "user device-%05d topic readwrite plant/%d/line/%d/#", i, i % 17, i % 230);
    acl[i] = strdup(rule);
  }
}

static void client_close(struct client *c, int clean) {
  bufferevent_free(c->bev);
  connected--;
#ifndef FIXED
  if (clean)
#endif
    evbuffer_free(c->transcript);
  free(c);
}

static void note_command(struct client *c, const char *line) {
  evbuffer_add_printf(c->transcript, "> %s\n", line);
}

static void on_readable(struct bufferevent *bev, void *arg) {
  struct client *c = arg;
  char *line;
  while ((line = evbuffer_readln(bufferevent_get_input(bev), NULL, EVBUFFER_EOL_LF))) {
    int topic, offset;
    note_command(c, line);
    if (sscanf(line, "PUB %d %n", &topic, &offset) != 1 || !acl[topic]) {
      free(line);
      client_close(c, 0);
      return;
    }
    free(retained[topic]);
    retained[topic] = strdup(line + offset);
    free(line);
  }
}

static void on_hangup(struct bufferevent *bev, short what, void *arg) { client_close(arg, 1); }

static void client_accept(int fd) {
  struct client *c = calloc(1, sizeof *c);
  evutil_make_socket_nonblocking(fd);
  c->bev = bufferevent_socket_new(base, fd, BEV_OPT_CLOSE_ON_FREE);
  c->transcript = evbuffer_new();
  bufferevent_setcb(c->bev, on_readable, NULL, on_hangup, c);
  bufferevent_enable(c->bev, EV_READ);
  connected++;
}

static void on_tick(evutil_socket_t unused, short what, void *arg) {
  static int ticks;
  int arrivals = ++ticks % 400 == 0 ? 150 : 1 + rand() % 5;
  while (arrivals-- && started < CLIENTS) {
    int fds[2];
    char out[4096];
    int length = 0;
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, fds))
      abort();
    client_accept(fds[0]);
    for (int n = 1 + rand() % 6; n; n--)
      length += sprintf(out + length, "PUB %d %0*d\n", rand() % TOPICS, 80 + rand() % 300, started);
    if (rand() % 25 == 0)
      length += sprintf(out + length, "GET / HTTP/1.1\n");
    if (write(fds[1], out, length) != length)
      abort();
    close(fds[1]);
    started++;
  }
  if (started < CLIENTS)
    event_base_once(base, -1, EV_TIMEOUT, on_tick, NULL, &(struct timeval){0, 1});
}

int main(void) {
  signal(SIGPIPE, SIG_IGN);
  load_acl();
  base = event_base_new();
  on_tick(-1, 0, NULL);
  event_base_dispatch(base);
  printf("%d clients, %d still connected\n", started, connected);
  event_base_free(base);
}
