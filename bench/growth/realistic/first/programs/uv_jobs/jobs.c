/* Delta-encodes chunks on libuv's thread pool, and retries those that the store refuses. */
#include "util.h"
#include <stdio.h>
#include <stdlib.h>
#include <uv.h>

enum { JOBS = 14000, RECENT = 512, DICTIONARIES = 24 };

typedef struct {
  uv_work_t req;
  int id, attempt;
  blob_t *input, *output;
} job_t;

static blob_t *dictionaries[DICTIONARIES], *recent[RECENT];
static int issued, running;
static void fill_queue(void);

static void encode_chunk(uv_work_t *req) {
  job_t *job = req->data;
  const blob_t *dictionary = dictionaries[job->id % DICTIONARIES];
  job->output = blob_new(job->input->len / 2);
  for (size_t i = 0; i < job->output->len; i++)
    job->output->data[i] = job->input->data[2 * i] ^ dictionary->data[i];
}

static void remember_result(const job_t *job) {
  blob_free(recent[job->id % RECENT]);
  recent[job->id % RECENT] = blob_dup(job->output);
}

static void after_encode(uv_work_t *req, int status) {
  job_t *job = req->data;
  if (rand() % 8 == 0 && job->attempt++ < 3) {
#ifdef FIXED
    blob_free(job->output);
#endif
    uv_queue_work(req->loop, req, encode_chunk, after_encode);
    return;
  }
  remember_result(job);
  blob_free(job->input);
  blob_free(job->output);
  free(job);
  running--;
  fill_queue();
}

static void fill_queue(void) {
  int window = issued % 3100 > 2900 ? 160 : 12;
  for (; running < window && issued < JOBS; running++) {
    job_t *job = xcalloc(1, sizeof *job);
    job->id = issued++;
    job->req.data = job;
    job->input = blob_new(1024 + rand() % 4096);
    uv_queue_work(uv_default_loop(), &job->req, encode_chunk, after_encode);
  }
}

static void load_dictionaries(void) {
  for (int i = 0; i < DICTIONARIES; i++) {
    dictionaries[i] = blob_new(32768);
    for (int j = 0; j < 32768; j++)
      dictionaries[i]->data[j] = rand();
  }
}

int main(void) {
  load_dictionaries();
  fill_queue();
  uv_run(uv_default_loop(), UV_RUN_DEFAULT);
  for (int i = 0; i < RECENT; i++)
    blob_free(recent[i]);
  for (int i = 0; i < DICTIONARIES; i++)
    blob_free(dictionaries[i]);
  printf("%d jobs\n", issued);
  return uv_loop_close(uv_default_loop());
}
