#include "base/parallel.h"

#include <omp.h>

static int thread_count(const mf_context *context, int64_t ranges) {
  const int wanted = mf_thread_count(context);
  return ranges < wanted ? (int)ranges : wanted;
}

bool mf_parallel_for(mf_context *context, mf_loop loop) {
  if (loop.count <= 0 || !mf_progress(context, 0))
    return !mf_failed(context);
  const int64_t ranges = (loop.count + loop.grain - 1) / loop.grain;
  atomic_llong next = 0;

#pragma omp parallel num_threads(thread_count(context, ranges))
  {
    mf_arena *arena = NULL;
    void *scratch = loop.prepare ? loop.prepare(context, loop.job, &arena) : NULL;
    for (int64_t range = next++; range < ranges && !mf_failed(context); range = next++) {
      const int64_t begin = range * loop.grain;
      const int64_t end = range + 1 < ranges ? begin + loop.grain : loop.count;
      loop.run(context, loop.job, scratch, begin, end);
      if (omp_get_thread_num() == 0)
        mf_progress(context, (double)end / (double)loop.count);
    }
    mf_arena_free(arena);
  }
  return mf_progress(context, 1);
}
