#include "surface/implicit/implicit.h"

#include "base/parallel.h"

typedef struct {
  const mf_implicit *function;
  const mf_vector *points;
  double *values;
  mf_vector *gradients;
} request;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const mf_implicit *function = ((const request *)job)->function;
  return function->prepare(context, function->self, arena);
}

static void evaluate(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const request *r = job;
  r->function->evaluate(r->function->self, scratch, (int)(end - begin), r->points + begin,
                        r->values + begin, r->gradients ? r->gradients + begin : NULL);
}

bool mf_implicit_evaluate(mf_context *context, const mf_implicit *function, int64_t count,
                          const mf_vector *points, double *values, mf_vector *gradients) {
  request r = {function, points, values, gradients};
  return mf_parallel_for(context, (mf_loop){count, MF_IMPLICIT_BATCH, &r, prepare, evaluate});
}
