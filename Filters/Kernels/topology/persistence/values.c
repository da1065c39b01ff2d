/* The function's values at the vertices, with NaN where a vertex is left out. */
#include "topology/persistence/persistence.h"

#include "base/containers/hash.h"

/* As a share of the range, more than the rounding of a field at its samples. */
static const double ROUNDING = 1e-7;

static bool gather(mf_context *context, const mf_array *given, mf_persistence *p) {
  const mf_complex *c = p->complex;
  int32_t *counts = mf_allocate_zeroed(context, c->count, sizeof *counts);
  for (int64_t i = 0; counts && i < c->given; ++i) {
    const double value = given->values[i * given->components + p->scalar.component];
    const int64_t v = mf_is_grid(c) ? i : c->vertices.site[i];
    p->skipped += !isfinite(value);
    if (v < 0 || !isfinite(value))
      continue;
    p->merged += counts[v]++ > 0;
    p->values[v] = counts[v] == 1 ? value : p->values[v] + (value - p->values[v]) / counts[v];
  }
  free(counts);
  return !mf_failed(context);
}

static bool evaluate(mf_context *context, bool has_given, bool only_near, mf_persistence *p) {
  enum { RUN = 1 << 18 };
  const mf_complex *c = p->complex;
  const mf_scalar_units units = mf_units_of(&p->scalar);
  const mf_implicit function = mf_scalar_implicit(&p->scalar);
  const mf_span span = context->span;
  const int64_t room = c->count < RUN ? c->count : RUN;
  mf_vector *points = mf_allocate(context, room, sizeof *points);
  double *values = mf_allocate(context, room, sizeof *values);
  unsigned char *near = mf_allocate(context, room, 1);
  int32_t *order = mf_compact_order(context, c);
  for (int32_t first = 0; first < c->count && !mf_failed(context); first += RUN) {
    const int32_t count = c->count - first < RUN ? c->count - first : RUN;
    for (int32_t i = 0; i < count; ++i)
      points[i] = mf_vertex_position(c, order[first + i]);
    mf_enter_span(context, span, (double)first / c->count, (double)(first + count) / c->count);
    if (!mf_implicit_evaluate(context, &function, count, points, values, NULL) ||
        (only_near && !mf_scalar_mark_near(context, &p->scalar, count, points, near)))
      break;
    for (int32_t i = 0; i < count; ++i) {
      double *kept = &p->values[order[first + i]];
      const double value = units.offset + units.scale * values[i];
      /* A given value that the field meets stays, so that plateaus remain flat. */
      if (has_given ? fabs(value - *kept) > mf_floor_at(p, *kept) : !only_near || near[i])
        *kept = value;
    }
  }
  free(points);
  free(values);
  free(near);
  free(order);
  return !mf_failed(context);
}

/* Where many samples share the lowest or the highest value they have been clamped, and what the
 * field does beyond that is ringing. */
static void clamp_like_samples(mf_persistence *p) {
  const mf_scalar_units units = mf_units_of(&p->scalar);
  const double many =
      fmax(8, 0.005 * (double)p->scalar.field->arrays[p->scalar.array].geometry->sites);
  for (int side = 0; side < 2; ++side) {
    const double limit = units.range[side];
    for (int32_t v = 0; units.extreme_counts[side] > many && v < p->complex->count; ++v) {
      const double beyond = side ? p->values[v] - limit : limit - p->values[v];
      p->ringing = mf_greater(beyond, p->ringing);
      p->values[v] = beyond > -mf_floor_at(p, limit) ? limit : p->values[v];
    }
  }
}

/* True if positive values span decades, and their logarithms are more signal than noise. */
static bool spans_decades(mf_context *context, const mf_persistence *p) {
  enum { TRIED = 4000 };
  mf_arena *arena = NULL;
  mf_star *star = mf_star_create(context, &arena, p->complex);
  double count = 0, sum = 0, squares = 0, edges = 0, steps = 0;
  for (int i = 0; i < TRIED && !mf_failed(context); ++i) {
    const int32_t v = (int32_t)((i + mf_hash_uniform((uint64_t)i)) / TRIED * p->complex->count);
    if (isnan(p->values[v]))
      continue;
    const double depth = log(p->highest / p->values[v]);
    count += 1, sum += depth, squares += depth * depth;
    mf_star_load_neighbors(star, v);
    for (const int32_t *other = star->neighbors; other < star->neighbors + star->count; ++other)
      if (*other >= 0 && !isnan(p->values[*other]))
        edges += 1, steps += pow(log(p->values[*other] / p->values[v]), 2);
  }
  mf_arena_free(arena);
  /* Between neighbours, white noise has twice its variance. */
  return edges > 0 && mf_spans_decades(p->highest / p->lowest, sum / count) &&
         steps / edges < 0.5 * (squares / count - pow(sum / count, 2));
}

/* Given values speak for themselves. Those of a linear fit have no relative accuracy. */
static bool choose_scale(mf_context *context, bool has_given, mf_value_scale scale,
                         mf_persistence *p) {
  const mf_field *field = p->scalar.field;
  if (field && field->arrays[p->scalar.array].transform.is_logarithmic)
    scale = p->lowest > 0 ? MF_SCALE_LOGARITHMIC : MF_SCALE_LINEAR; /* it may have underflowed */
  p->is_logarithmic = scale == MF_SCALE_AUTOMATIC
                          ? has_given && p->lowest > 0 && spans_decades(context, p)
                          : scale == MF_SCALE_LOGARITHMIC;
  return !mf_failed(context) &&
         mf_require(context, !p->is_logarithmic || p->lowest > 0, MF_INVALID_DATA,
                    "The values go down to %g, which has no logarithm. Set the value scale to "
                    "Automatic.",
                    p->lowest);
}

bool mf_take_values(mf_context *context, const mf_array *given, const mf_topology_options *options,
                    mf_persistence *p) {
  const mf_complex *c = p->complex;
  const mf_field *field = p->scalar.field;
  p->values = mf_allocate(context, c->count, sizeof(double));
  for (int32_t v = 0; p->values && v < c->count; ++v)
    p->values[v] = NAN;
  if (!p->values || (given && !gather(context, given, p)))
    return false;
  if (field) {
    p->range = mf_units_of(&p->scalar).scale;
    p->floor = ROUNDING * p->range;
    /* Cells say themselves where the function lives, unless some samples have no value. */
    const bool has_gaps =
        mf_is_grid(c) || c->globe || field->arrays[p->scalar.array].geometry->skipped > 0;
    if (!evaluate(context, given, !given && has_gaps && !options->extrapolate, p))
      return false;
    if (!given)
      clamp_like_samples(p);
  }
  p->lowest = INFINITY, p->highest = -INFINITY;
  for (int32_t v = 0; v < c->count; ++v) {
    p->lowest = mf_lesser(p->values[v], p->lowest);
    p->highest = mf_greater(p->values[v], p->highest);
  }
  p->range = field ? p->range : p->highest - p->lowest;
  return mf_require(context, p->lowest <= p->highest, MF_INVALID_DATA, "%s",
                    given ? "No point of a cell has a finite value. Choose another array."
                          : "No vertex is near a sample. Raise the resolution.") &&
         mf_require(context, p->range < 1e290, MF_INVALID_DATA,
                    "The values run from %g to %g, which is too far to compute with. Scale them, "
                    "or mark missing values as NaN.",
                    p->lowest, p->highest) &&
         choose_scale(context, given != NULL, options->value_scale, p);
}
