/* The one parallel loop: scratch per thread, progress on the calling thread, and cancellation. */
#ifndef MF_BASE_PARALLEL_H
#define MF_BASE_PARALLEL_H

#include "base/memory.h"

typedef struct {
  int64_t count;
  /* Items in one call of `run`. The ranges are the same for any number of threads. */
  int64_t grain;
  void *job;
  /* Optional. Returns the thread's scratch, taken from the arena. */
  void *(*prepare)(mf_context *context, const void *job, mf_arena **arena);
  void (*run)(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end);
} mf_loop;

/* Fills the context's current span of progress. Stops early once anything has failed. */
bool mf_parallel_for(mf_context *context, mf_loop loop);

#endif
