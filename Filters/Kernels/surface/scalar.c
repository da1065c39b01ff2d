#include "surface/scalar.h"

#include "base/parallel.h"
#include "field/batch.h"

typedef struct {
  int64_t part;
  int channel;
  mf_batch *batches[2]; /* without and with gradients */
} scratch;

const mf_channel *mf_scalar_channel(const mf_scalar *scalar) {
  return mf_find_channel(scalar->field, scalar->array, scalar->component, &(int64_t){0}, &(int){0});
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_scalar *scalar = self;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    mf_find_channel(scalar->field, scalar->array, scalar->component, &s->part, &s->channel);
  for (int order = 0; s && order < 2; ++order)
    s->batches[order] = mf_batch_create(context, arena, scalar->field, order, scalar->batch);
  return s;
}

static void load(mf_batch *batch, int count, const mf_vector *points) {
  const bool has_z = batch->field->dimension > 2;
  batch->count = count;
  for (int i = 0; i < count; ++i)
    batch->x[0][i] = points[i].x, batch->x[1][i] = points[i].y,
    batch->x[2][i] = has_z ? points[i].z : 0;
}

static void evaluate(const void *self, void *memory, int count, const mf_vector *points,
                     double *values, mf_vector *gradients) {
  const scratch *s = memory;
  mf_batch *batch = s->batches[gradients != NULL];
  load(batch, count, points);
  mf_batch_evaluate_part(batch, s->part, true);
  const mf_frame *frame = &((const mf_scalar *)self)->field->parts[s->part].geometry->frame;
  const double *jets = mf_block_row(&batch->block, s->channel, 0);
  for (int i = 0; i < count; ++i)
    values[i] = jets[i];
  for (int i = 0; gradients && i < count; ++i) {
    gradients[i] = (mf_vector){0};
    for (int a = 0; a < frame->rank; ++a)
      gradients[i] = mf_along(gradients[i], jets[(MF_GRADIENT + a) * batch->block.stride + i],
                              mf_vector_of(frame->row[a]));
  }
}

mf_implicit mf_scalar_implicit(const mf_scalar *scalar) {
  return (mf_implicit){scalar, prepare, evaluate};
}

typedef struct {
  mf_scalar scalar; /* first, for prepare */
  const mf_vector *points;
  unsigned char *near;
} marking;

static void mark_range(mf_context *context, void *job, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const marking *m = job;
  mf_batch *batch = ((scratch *)memory)->batches[0];
  load(batch, (int)(end - begin), m->points + begin);
  mf_batch_mark_near(batch, mf_footprint_of(&m->scalar.field->arrays[m->scalar.array]));
  for (int i = 0; i < batch->count; ++i)
    m->near[begin + i] = batch->near[i];
}

bool mf_scalar_mark_near(mf_context *context, const mf_scalar *scalar, int64_t count,
                         const mf_vector *points, unsigned char *near) {
  marking m = {*scalar, points, near};
  return mf_parallel_for(context, (mf_loop){count, scalar->batch, &m, prepare, mark_range});
}

struct mf_probe {
  int64_t part;
  int channel;
  mf_batch *batch;
};

mf_probe *mf_probe_create(mf_context *context, mf_arena **arena, const mf_scalar *scalar) {
  mf_probe *probe = mf_arena_take(context, arena, 1, sizeof *probe);
  if (probe) {
    mf_find_channel(scalar->field, scalar->array, scalar->component, &probe->part, &probe->channel);
    probe->batch = mf_batch_create(context, arena, scalar->field, 2, 1);
  }
  return probe;
}

mf_reading mf_probe_at(const mf_probe *probe, mf_vector point) {
  mf_batch *batch = probe->batch;
  load(batch, 1, &point);
  mf_batch_evaluate_part(batch, probe->part, true);
  const mf_frame *frame = &batch->field->parts[probe->part].geometry->frame;
  const double *jet = mf_block_row(&batch->block, probe->channel, 0);
  mf_reading r = {.value = jet[0]};
  for (int a = 0; a < frame->rank; ++a) {
    mf_vector bend = {0};
    for (int b = 0; b < frame->rank; ++b)
      bend = mf_along(bend, jet[mf_hessian_slot(a, b) * batch->block.stride],
                      mf_vector_of(frame->row[b]));
    r.gradient = mf_along(r.gradient, jet[(MF_GRADIENT + a) * batch->block.stride],
                          mf_vector_of(frame->row[a]));
    for (int i = 0; i < 3; ++i)
      r.hessian[i] = mf_along(r.hessian[i], frame->row[a][i], bend);
  }
  return r;
}
