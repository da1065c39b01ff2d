/* Evaluates an uncertainty. */
#include "base/parallel.h"
#include "field/frames/grid.h"
#include "field/uncertainty/variance.h"

/* The standard deviation of an angle that could be any, in degrees: 360 / sqrt(12). */
static const double ANY_ANGLE = 103.923;
static const double DEVIATIONS = 1.96;

typedef struct {
  const mf_uncertainty *uncertainty;
  mf_isa isa;
  mf_positions where;
  const int64_t *first; /* of a grid */
  double *deviations;   /* of a logarithm, these hold the values to begin with */
} job;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  (void)self;
  mf_hits *hits = mf_arena_take(context, arena, 1, sizeof *hits);
  if (hits)
    *hits = mf_hits_create(context, arena, MF_NEARBY);
  return hits;
}

/* In the frame of the sites. */
static mf_vector position_of(const job *j, int64_t i) {
  const mf_field *field = j->uncertainty->field;
  const mf_frame *frame = &j->uncertainty->geometry->frame;
  const int64_t *n = j->where.grid.nodes;
  double x[3], u[3] = {0};
  if (j->first)
    mf_grid_node(&j->where.grid, j->first[0] + i % n[0], j->first[1] + i / n[0] % n[1],
                 j->first[2] + i / (n[0] * n[1]), x);
  else
    mf_given_position(&j->where, i, x);
  const mf_vector at =
      mf_embed(field->whole->given.globe,
               (mf_vector){x[0], field->dimension > 1 ? x[1] : 0, field->dimension > 2 ? x[2] : 0});
  for (int a = 0; a < frame->rank; ++a)
    u[a] = mf_frame_coordinate(frame, a, at.x, at.y, at.z);
  return mf_vector_of(u);
}

/* It levels off at the range of the samples. */
static double deviation_at(const mf_variance *v, const mf_nearby *nearby) {
  double sum = 0, total = 0;
  for (int k = 0; k < nearby->count; ++k)
    sum += nearby->weights[k] * v->roughness[nearby->sites[k]], total += nearby->weights[k];
  const double variance = v->scale * mf_lesser(mf_growth_at(v, nearby->distance2), 1e100) *
                          mf_shrunk_roughness(v, sum, total);
  return v->unit * sqrt(variance / (1 + variance));
}

/* The error of an exponential is skewed. Its deviation is that whose interval reaches as high. */
static double in_units(const mf_transform *t, double deviation, const double *value) {
  if (t->kind == MF_VALUE_ANGLE)
    return mf_lesser(deviation * 180 / M_PI, ANY_ANGLE);
  return t->is_logarithmic
             ? mf_lesser(*value * expm1(DEVIATIONS * deviation) / DEVIATIONS, t->range[1])
             : deviation;
}

static void evaluate_range(mf_context *context, void *self, void *hits, int64_t begin,
                           int64_t end) {
  (void)context;
  const job *j = self;
  const mf_uncertainty *u = j->uncertainty;
  const mf_transform *t = &u->field->arrays[u->array].transform;
  double farthest2 = 0;
  for (int64_t i = begin; i < end; ++i) {
    const mf_query query =
        mf_query_nearest(MF_TRIPLE(position_of(j, i)), MF_NEARBY, 1.2 * farthest2);
    farthest2 = MF_DISPATCH(j->isa, mf_find_nearest)(&u->geometry->tree, &query, hits);
    mf_nearby nearby;
    mf_weigh_nearby(hits, farthest2, &nearby);
    double *deviations = j->deviations + i * u->components;
    for (int c = 0; c < u->components; ++c)
      deviations[c] = in_units(t, deviation_at(&u->variances[c], &nearby), &deviations[c]);
  }
}

static mf_status evaluate(mf_context *context, job *j) {
  const mf_uncertainty *u = j->uncertainty;
  const bool needs_values = u->field->arrays[u->array].transform.is_logarithmic;
  mf_output *outputs =
      needs_values ? mf_allocate_zeroed(context, u->field->array_count, sizeof *outputs) : NULL;
  mf_context inner;
  if (outputs && mf_nest(context, 0, 0.3, &inner)) {
    outputs[u->array].values = j->deviations;
    mf_adopt(context, &inner,
             j->first
                 ? mf_field_evaluate_subgrid(&inner, u->field, &j->where.grid, j->first, outputs)
                 : mf_field_evaluate(&inner, u->field, j->where.count, j->where.points, outputs));
  }
  free(outputs);
  if (mf_step(context, 0.3 * needs_values, 1))
    mf_parallel_for(context, (mf_loop){j->where.count, 4096, j, prepare, evaluate_range});
  return mf_end(context);
}

static bool begin(mf_context *context, bool has_all) {
  return mf_begin(context) && mf_require(context, has_all, MF_INVALID_ARGUMENT,
                                         "The uncertainty, or the place for its results, is null.");
}

mf_status mf_uncertainty_evaluate(mf_context *context, const mf_uncertainty *u, int64_t count,
                                  const double *points, double *deviations) {
  if (!begin(context, u && (deviations || count == 0)) ||
      !mf_check_points(context, u->field->dimension, count, points))
    return mf_end(context);
  return evaluate(context, &(job){u,
                                  context->isa,
                                  {u->field->dimension, count, .points = points},
                                  .deviations = deviations});
}

mf_status mf_uncertainty_evaluate_subgrid(mf_context *context, const mf_uncertainty *u,
                                          const mf_grid *grid, const int64_t first[3],
                                          double *deviations) {
  const int64_t count = begin(context, u && first && deviations) ? mf_grid_check(context, grid) : 0;
  if (count == 0)
    return mf_end(context);
  return evaluate(context, &(job){u, context->isa, {3, count, .grid = *grid}, first, deviations});
}
