/* Answers logon requests from a directory of users, with a ticket cache. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <talloc.h>

#define NUM_USERS 9000
#define NUM_TICKETS 1024

struct user {
  char *dn, *home;
  char **groups;
};

struct auth_server {
  struct user **users;
  char *tickets[NUM_TICKETS];
  const char *last_failure;
};

static struct user *user_load(TALLOC_CTX *mem_ctx, int uid) {
  struct user *user = talloc_zero(mem_ctx, struct user);
  user->dn = talloc_asprintf(user, "CN=user%d,OU=Staff,DC=example,DC=org", uid);
  user->home = talloc_asprintf(user, "/srv/homes/%02d/user%d", uid % 100, uid);
  user->groups = talloc_zero_array(user, char *, 4);
  for (int i = 0; i < 1 + uid % 3; i++)
    user->groups[i] = talloc_asprintf(user->groups, "S-1-5-21-%d", uid % 97 + i);
  return user;
}

static char *build_token(TALLOC_CTX *mem_ctx, const struct user *user) {
  char *token = talloc_strdup(mem_ctx, user->dn);
  for (char **g = user->groups; *g != NULL; g++)
    token = talloc_asprintf_append(token, ";%s", *g);
  return token;
}

static void audit_failure(struct auth_server *srv, const struct user *user) {
#ifdef FIXED
  talloc_free((char *)srv->last_failure);
#endif
  srv->last_failure = talloc_asprintf(srv, "wrong password for [%s]", user->dn);
}

static bool check_logon(struct auth_server *srv, int uid, bool password_ok) {
  TALLOC_CTX *frame = talloc_new(NULL);
  char *token = build_token(frame, srv->users[uid]);
  if (password_ok) {
    TALLOC_FREE(srv->tickets[uid % NUM_TICKETS]);
    srv->tickets[uid % NUM_TICKETS] = talloc_steal(srv, token);
  } else {
    audit_failure(srv, srv->users[uid]);
  }
  talloc_free(frame);
  return password_ok;
}

static size_t enumerate_users(struct auth_server *srv) {
  TALLOC_CTX *frame = talloc_new(NULL);
  size_t total = 0;
  for (int uid = 0; uid < NUM_USERS; uid += 3)
    total += strlen(build_token(frame, srv->users[uid]));
  talloc_free(frame);
  return total;
}

int main(void) {
  struct auth_server *srv = talloc_zero(NULL, struct auth_server);
  size_t sent = 0;
  srv->users = talloc_array(srv, struct user *, NUM_USERS);
  for (int uid = 0; uid < NUM_USERS; uid++)
    srv->users[uid] = user_load(srv->users, uid);
  for (int i = 1; i <= 130000; i++) {
    sent += check_logon(srv, rand() % NUM_USERS, rand() % 150 != 0);
    if (i % 37000 == 0)
      sent += enumerate_users(srv);
  }
  printf("%zu\n", sent);
  talloc_free(srv);
  return 0;
}
