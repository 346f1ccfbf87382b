#include "tape.h"
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#define BUSES 3
#define FRAME 256
#define HISTORY 2000

static pthread_barrier_t second;

static void *log_bus(void *arg) {
  unsigned seed = (unsigned long)arg;
  char *history = calloc(HISTORY, FRAME);
  tape *current = NULL;
  for (int n = 0; n < 50000; n++) {
    char *frame = history + n % HISTORY * FRAME;
    for (int i = 0; i < FRAME; i += 32)
      frame[i] = rand_r(&seed);
    if (!current)
      current = tape_begin();
    if (!tape_put(current, frame, FRAME)) {
      printf("sealed %d\n", tape_seal(current));
      current = NULL;
    } else if (rand_r(&seed) % 3000 == 0) {
      tape_abandon(current);
      current = NULL;
    }
    if (n % 250 == 0)
      pthread_barrier_wait(&second);
  }
  if (current)
    tape_seal(current);
  free(history);
  return NULL;
}

int main(void) {
  pthread_t bus[BUSES];
  pthread_barrier_init(&second, NULL, BUSES);
  for (long i = 0; i < BUSES; i++)
    pthread_create(&bus[i], NULL, log_bus, (void *)(i + 1));
  for (int i = 0; i < BUSES; i++)
    pthread_join(bus[i], NULL);
  return 0;
}
