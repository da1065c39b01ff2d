#include "surface/implicit/scalar.h"

#include "base/parallel.h"
#include "field/batch.h"

struct mf_probe {
  mf_scalar scalar;
  int64_t part;
  int row;
  double divisor; /* of a logarithm's exponential; 0 if the row stays as it is */
  mf_batch *batch;
};

/* Without and with gradients. */
typedef struct {
  mf_probe *probes[2];
} scratch;

static const mf_transform *transform_of(const mf_scalar *scalar) {
  return &scalar->field->arrays[scalar->array].transform;
}

static const mf_channel *find_channel(const mf_scalar *s, int64_t *part, int *row) {
  return mf_find_channel(s->field, s->array,
                         s->component * (transform_of(s)->kind == MF_VALUE_ANGLE ? 2 : 1), part,
                         row);
}

static bool exponentiates(const mf_scalar *scalar) {
  return transform_of(scalar)->is_logarithmic && !scalar->keeps_logarithm;
}

mf_scalar_units mf_units_of(const mf_scalar *scalar) {
  const mf_channel *c = find_channel(scalar, &(int64_t){0}, &(int){0});
  if (transform_of(scalar)->kind == MF_VALUE_ANGLE)
    return (mf_scalar_units){.scale = 1};
  if (!exponentiates(scalar))
    return (mf_scalar_units){c->offset,
                             c->scale,
                             {c->range[0], c->range[1]},
                             {c->extreme_counts[0], c->extreme_counts[1]}};
  const double lo = exp(c->range[0]), hi = exp(c->range[1]);
  return (mf_scalar_units){
      hi > lo ? 0 : lo, hi - lo, {lo, hi}, {c->extreme_counts[0], c->extreme_counts[1]}};
}

static mf_probe *create(mf_context *context, mf_arena **arena, const mf_scalar *scalar, int order,
                        int capacity) {
  mf_probe *probe = mf_arena_take(context, arena, 1, sizeof *probe);
  if (!probe)
    return NULL;
  *probe = (mf_probe){*scalar, .divisor = exponentiates(scalar) ? mf_units_of(scalar).scale : 0,
                      mf_batch_create(context, arena, scalar->field, order, capacity)};
  find_channel(scalar, &probe->part, &probe->row);
  if (probe->batch && scalar->is_embedded)
    probe->batch->globe = NULL;
  return probe;
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_scalar *scalar = self;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  for (int order = 0; s && order < 2; ++order)
    s->probes[order] = create(context, arena, scalar, order, scalar->batch);
  return s;
}

static void load(mf_batch *batch, int count, const mf_vector *points) {
  const bool has_z =
      batch->field->dimension > 2 || batch->globe != batch->field->whole->given.globe;
  batch->count = count;
  for (int i = 0; i < count; ++i)
    batch->x[0][i] = points[i].x, batch->x[1][i] = points[i].y,
    batch->x[2][i] = has_z ? points[i].z : 0;
  mf_batch_embed(batch);
}

/* The rows of a cosine and a sine become, in the first, the sine of the angle less another. */
static void turn(const mf_jet_block *block, int row, const mf_channel cosine[2], double degrees) {
  const double radians = fmod(degrees, 360) * (M_PI / 180),
               weights[2] = {-sin(radians), cos(radians)};
  for (int slot = 0; slot < mf_jet_size(block->order); ++slot)
    for (int i = 0; i < block->count; ++i) {
      double sum = 0;
      for (int k = 0; k < 2; ++k)
        sum += weights[k] * ((slot == 0) * cosine[k].offset +
                             cosine[k].scale * mf_jet_row(block, row + k, slot)[i]);
      mf_jet_row(block, row, slot)[i] = sum;
    }
}

/* Leaves the function's jets in the probe's row, and returns its part. */
static const mf_part *fill_row(const mf_probe *p, int count, const mf_vector *points) {
  const mf_part *part = &p->scalar.field->parts[p->part];
  load(p->batch, count, points);
  mf_batch_evaluate_part(p->batch, p->part, true);
  if (p->divisor > 0)
    mf_exponentiate(&part->channels[p->row], &p->batch->block, p->row, p->divisor);
  if (transform_of(&p->scalar)->kind == MF_VALUE_ANGLE)
    turn(&p->batch->block, p->row, &part->channels[p->row], p->scalar.angle);
  return part;
}

static void evaluate(const void *self, void *memory, int count, const mf_vector *points,
                     double *values, mf_vector *gradients) {
  (void)self;
  const mf_probe *p = ((const scratch *)memory)->probes[gradients != NULL];
  const mf_frame *frame = &fill_row(p, count, points)->geometry->frame;
  memcpy(values, mf_jet_row(&p->batch->block, p->row, 0), sizeof *values * (size_t)count);
  for (int i = 0; gradients && i < count; ++i)
    mf_batch_read(p->batch, frame, p->row, i, &gradients[i], NULL);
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
  mf_batch *batch = ((scratch *)memory)->probes[0]->batch;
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

mf_probe *mf_probe_create(mf_context *context, mf_arena **arena, const mf_scalar *scalar) {
  return create(context, arena, scalar, 2, 1);
}

mf_probe_value mf_probe_at(const mf_probe *probe, mf_vector point) {
  const mf_frame *frame = &fill_row(probe, 1, &point)->geometry->frame;
  mf_probe_value r = {.value = *mf_jet_row(&probe->batch->block, probe->row, 0)};
  mf_batch_read(probe->batch, frame, probe->row, 0, &r.gradient, r.hessian);
  return r;
}
