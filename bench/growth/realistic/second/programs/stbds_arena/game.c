// The server of an arena game: bots move, collide and respawn, and map chunks stream in around them.
#include <stb/stb_ds.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  int x, y, health;
} Bot;

typedef struct {
  int frame, attacker, victim;
  float damage;
} Hit;

typedef struct {
  int key;
  unsigned char *value;
} Chunk;

typedef struct {
  int key;
  int *value;
} Cell;

static Bot *g_bots;
static Hit *g_hits;
static Chunk *g_chunks;

static unsigned char *GetChunk(int x, int y) {
  int key = x / 8 * 64 + y / 8;
  unsigned char *tiles = hmget(g_chunks, key);
  if (!tiles) {
    tiles = calloc(64, 48);
    hmput(g_chunks, key, tiles);
  }
  return tiles;
}

static void RegisterHit(int frame, int attacker, int victim) {
  Hit hit = {frame, attacker, victim, 5 + rand() % 20};
  arrput(g_hits, hit);
  g_bots[victim].health -= hit.damage;
}

static void Simulate(int frame) {
  Cell *grid = NULL;
  for (int i = 0; i < arrlen(g_bots); i++) {
    Bot *bot = &g_bots[i];
    if (bot->health <= 0)
      *bot = (Bot){rand() % 160, rand() % 160, 100};
    bot->x = (bot->x + 159 + rand() % 3) % 160;
    bot->y = (bot->y + 159 + rand() % 3) % 160;
    GetChunk(bot->x, bot->y)[bot->x % 8]++;
    int key = bot->x / 10 * 16 + bot->y / 10;
    int *others = hmget(grid, key);
    if (arrlen(others))
      RegisterHit(frame, i, arrlast(others));
    arrput(others, i);
    hmput(grid, key, others);
  }
  for (int i = 0; i < hmlen(grid); i++)
    arrfree(grid[i].value);
  hmfree(grid);
}

static void EndRound(int first_frame) {
  float damage = 0;
  for (int i = arrlen(g_hits) - 1; i >= 0 && g_hits[i].frame >= first_frame; i--)
    damage += g_hits[i].damage;
  printf("round over: %.0f damage\n", damage);
#ifdef FIXED
  arrfree(g_hits);
#endif
}

int main(void) {
  for (int i = 0; i < 120; i++)
    arrput(g_bots, (Bot){0});
  for (int frame = 1; frame <= 3500; frame++) {
    Simulate(frame);
    if (frame % 300 == 0)
      EndRound(frame - 299);
  }
  return 0;
}
