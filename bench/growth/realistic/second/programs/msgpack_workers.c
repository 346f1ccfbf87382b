/* Worker threads unpack tasks from a bounded queue, and keep the last result for each customer. */
#include <msgpack.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

#define DEPTH 48
#define CUSTOMERS 2000
#define WORKERS 3

static msgpack_sbuffer *queue[DEPTH], *results[CUSTOMERS];
static unsigned head, tail;
static sem_t filled, vacant;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void enqueue(msgpack_sbuffer *task) {
  sem_wait(&vacant);
  queue[tail++ % DEPTH] = task;
  sem_post(&filled);
}

static msgpack_sbuffer *dequeue(void) {
  sem_wait(&filled);
  pthread_mutex_lock(&lock);
  msgpack_sbuffer *task = queue[head++ % DEPTH];
  pthread_mutex_unlock(&lock);
  sem_post(&vacant);
  return task;
}

static msgpack_sbuffer *pack_task(int customer, int lines, int deadline) {
  msgpack_sbuffer *out = msgpack_sbuffer_new();
  msgpack_packer pk;
  msgpack_packer_init(&pk, out, msgpack_sbuffer_write);
  msgpack_pack_array(&pk, 2 + lines);
  msgpack_pack_int(&pk, customer);
  msgpack_pack_int(&pk, deadline);
  while (lines--)
    msgpack_pack_int(&pk, rand() % 10000);
  return out;
}

static void save_total(int customer, uint64_t total) {
  msgpack_sbuffer *out = msgpack_sbuffer_new();
  msgpack_packer pk;
  msgpack_packer_init(&pk, out, msgpack_sbuffer_write);
  msgpack_pack_uint64(&pk, total);
  pthread_mutex_lock(&lock);
  msgpack_sbuffer_free(results[customer]);
  results[customer] = out;
  pthread_mutex_unlock(&lock);
}

static void run_task(const msgpack_sbuffer *task) {
  msgpack_unpacked message;
  uint64_t total = 0;
  msgpack_unpacked_init(&message);
  msgpack_unpack_next(&message, task->data, task->size, NULL);
  msgpack_object_array fields = message.data.via.array;
  if (fields.ptr[1].via.u64 == 0)
    goto expired;
  for (uint32_t i = 2; i < fields.size; i++)
    total += fields.ptr[i].via.u64;
  save_total(fields.ptr[0].via.u64, total);
  msgpack_unpacked_destroy(&message);
  return;

expired:
  puts("task expired");
#ifdef FIXED
  msgpack_unpacked_destroy(&message);
#endif
}

static void *worker_main(void *unused) {
  for (msgpack_sbuffer *task; (task = dequeue()); msgpack_sbuffer_free(task))
    run_task(task);
  return NULL;
}

int main(void) {
  pthread_t threads[WORKERS];
  sem_init(&filled, 0, 0);
  sem_init(&vacant, 0, DEPTH);
  for (int i = 0; i < WORKERS; i++)
    pthread_create(&threads[i], NULL, worker_main, NULL);
  for (int n = 0; n < 50000; n++)
    enqueue(
        pack_task(rand() % CUSTOMERS, n % 14000 == 9000 ? 90000 : 5 + rand() % 30, n % 14000 == 9000 || rand() % 350));
  for (int i = 0; i < WORKERS; i++)
    enqueue(NULL);
  for (int i = 0; i < WORKERS; i++)
    pthread_join(threads[i], NULL);
  for (int i = 0; i < CUSTOMERS; i++)
    msgpack_sbuffer_free(results[i]);
  return 0;
}
