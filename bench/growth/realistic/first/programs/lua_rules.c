/* A mail filter whose rules are written in Lua. Deferred messages wait in the registry. */
#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>

static const char RULES[] = "local weights = {}\n"
                            "for i = 1, 9000 do weights['word' .. i] = i % 13 - 6 end\n"
                            "function score(message)\n"
                            "  local total = 0\n"
                            "  for word in message.subject:gmatch('%w+') do total = total + (weights[word] or 0) end\n"
                            "  return total\n"
                            "end\n";

#define MAX_DEFERRED 200
static int deferred[MAX_DEFERRED];
static unsigned n_deferred;

static void push_message(lua_State *L, int id) {
  char body[600];
  int size = snprintf(body, sizeof body, "%0*d", 100 + rand() % 400, id);
  lua_createtable(L, 0, 3);
  lua_pushfstring(L, "word%d word%d word%d", rand() % 9000, rand() % 9000, rand() % 9000);
  lua_setfield(L, -2, "subject");
  lua_pushlstring(L, body, size);
  lua_setfield(L, -2, "body");
  lua_pushinteger(L, id);
  lua_setfield(L, -2, "id");
}

static int run_rules(lua_State *L) {
  lua_getglobal(L, "score");
  lua_pushvalue(L, -2);
  if (lua_pcall(L, 1, 1, 0) != LUA_OK)
    abort();
  int score = (int)lua_tointeger(L, -1);
  lua_pop(L, 1);
  return score;
}

static void defer_message(lua_State *L) {
  int *slot = &deferred[n_deferred++ % MAX_DEFERRED];
#ifdef FIXED
  if (*slot)
    luaL_unref(L, LUA_REGISTRYINDEX, *slot);
#endif
  *slot = luaL_ref(L, LUA_REGISTRYINDEX);
}

int main(void) {
  lua_State *L = luaL_newstate();
  luaL_openlibs(L);
  if (luaL_dostring(L, RULES))
    abort();
  for (int id = 0; id < 60000; id++) {
    push_message(L, id);
    if (run_rules(L) > 8)
      defer_message(L);
    else
      lua_pop(L, 1);
  }
  printf("%u deferred\n", n_deferred);
  lua_close(L);
  return 0;
}
