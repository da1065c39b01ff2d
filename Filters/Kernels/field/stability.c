#include "base/parallel.h"
#include "field/batch.h"
#include "field/methods/list.h"

enum { BATCH = 64 };

typedef struct {
  const mf_field *field;
  int64_t part;
  int channel;
  const double *points;
  double *bounds;
} job;

typedef struct {
  mf_batch *batch;
  void *solver;
  double *zeros;
} scratch;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const job *j = self;
  const mf_part *part = &j->field->parts[j->part];
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    *s = (scratch){mf_batch_create(context, arena, j->field, 0, BATCH),
                   mf_method_of(part)->prepare_trials(context, arena, part->geometry, part->basis),
                   mf_arena_take(context, arena, part->geometry->sites, sizeof(double))};
  return s;
}

static void run(mf_context *context, void *self, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const scratch *s = memory;
  const mf_part *part = &j->field->parts[j->part];
  const int dimension = j->field->dimension;
  s->batch->count = (int)(end - begin);
  for (int64_t i = begin; i < end; ++i)
    for (int a = 0; a < 3; ++a)
      s->batch->x[a][i - begin] = a < dimension ? j->points[i * dimension + a] : 0;
  mf_batch_embed(s->batch);
  mf_batch_evaluate_part(s->batch, j->part, true); /* which leaves the positions in the frame */
  double *const *u = s->batch->block.x;
  for (int i = 0; i < s->batch->count; ++i)
    j->bounds[begin + i] = mf_method_of(part)->find_stability(
        s->solver, part, j->channel, (double[3]){u[0][i], u[1][i], u[2][i]}, s->zeros);
}

mf_status mf_field_stability(mf_context *context, const mf_field *field, int array, int64_t count,
                             const double *points, double *bounds) {
  job j = {field, .points = points, .bounds = bounds};
  if (mf_begin(context) &&
      mf_require(context, field && bounds, MF_INVALID_ARGUMENT,
                 "The field or the bounds are null.") &&
      mf_check_not_distributed(context, field) && mf_field_check(context, field, array, 0) &&
      mf_check_points(context, field->dimension, count, points)) {
    mf_find_channel(field, array, 0, &j.part, &j.channel);
    if (mf_require(
            context, mf_method_of(&field->parts[j.part])->find_stability, MF_INVALID_ARGUMENT,
            "Only Local RBF and Local Least Squares have a stability bound. Choose one of them."))
      mf_parallel_for(context, (mf_loop){count, BATCH, &j, prepare, run});
  }
  return mf_end(context);
}
