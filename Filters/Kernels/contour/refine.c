#include "contour/segments.h"

enum { MAX_DEPTH = 14 };

/* A segment's middle, and the two ends of a line across it. */
typedef struct {
  mf_vector (*points)[3];
  double (*values)[3];
  mf_numbers open; /* the segments that may need a split */
  double level;
} probes;

static mf_vector stretch(const mf_curves *curves, mf_vector v, bool undoes) {
  for (int a = 0; a < 2; ++a)
    if (curves->stretch[a] > 1) {
      const double factor = undoes ? 1 / curves->stretch[a] : curves->stretch[a];
      v = mf_along(v, (factor - 1) * mf_inner(v, curves->axes[a]), curves->axes[a]);
    }
  return v;
}

static void place_probes(const mf_curves *curves, const mf_segment *segment, mf_vector points[3]) {
  const mf_vector a = curves->points.items[segment->ends[0]],
                  b = curves->points.items[segment->ends[1]];
  mf_vector corners[3];
  curves->corners_of(curves->source, segment->triangle, corners);
  const mf_vector normal =
      mf_unit(mf_cross(mf_minus(corners[1], corners[0]), mf_minus(corners[2], corners[0])));
  points[0] = mf_along(a, 0.5, mf_minus(b, a));
  const mf_vector left =
      stretch(curves, mf_cross(normal, stretch(curves, mf_minus(b, a), false)), true);
  for (int side = 1; side <= 2; ++side) {
    const mf_vector across = mf_times(side == 1 ? 0.6 : -0.6, left);
    double share = 1;
    for (int c = 0; curves->confined && c < 3; ++c) {
      const mf_vector inward = mf_cross(normal, mf_minus(corners[(c + 1) % 3], corners[c]));
      const double approach = -mf_inner(across, inward);
      if (approach > 0)
        share = fmin(share, fmax(mf_inner(mf_minus(points[0], corners[c]), inward), 0) / approach);
    }
    points[side] = mf_along(points[0], share, across);
  }
}

/* The end across which the level lies, the nearer if both; or 0. */
static int crossing_side(const probes *p, int64_t i) {
  const double *v = p->values[i];
  const bool crossed[3] = {false, (v[1] >= p->level) != (v[0] >= p->level),
                           (v[2] >= p->level) != (v[0] >= p->level)};
  return crossed[1] && (!crossed[2] || fabs(v[1] - v[0]) > fabs(v[2] - v[0])) ? 1 : 2 * crossed[2];
}

static mf_bracket bracket_of(const void *source, int64_t i) {
  const probes *p = source;
  const int side = crossing_side(p, i);
  return (mf_bracket){{p->points[i][0], p->points[i][side]}, {p->values[i][0], p->values[i][side]}};
}

static bool split_round(mf_context *context, const mf_level *level, double tolerance,
                        mf_curves *curves, probes *p, mf_vector *roots) {
  for (int64_t i = 0; i < p->open.count; ++i)
    place_probes(curves, &curves->segments.items[p->open.items[i]], p->points[i]);
  if (!mf_implicit_evaluate(context, level->function, 3 * p->open.count, p->points[0], p->values[0],
                            NULL))
    return false;
  int64_t count = 0;
  for (int64_t i = 0; i < p->open.count; ++i)
    if (crossing_side(p, i)) {
      memmove(p->points[count], p->points[i], sizeof *p->points);
      memmove(p->values[count], p->values[i], sizeof *p->values);
      p->open.items[count++] = p->open.items[i];
    }
  if (!mf_find_roots(context, level, count, bracket_of, p, roots, NULL))
    return false;
  mf_numbers next = {0};
  for (int64_t i = 0; i < count && !mf_failed(context); ++i) {
    mf_segment *segment = &curves->segments.items[p->open.items[i]];
    if (mf_norm(stretch(curves, mf_minus(roots[i], p->points[i][0]), false)) <= tolerance ||
        !MF_PUSH(context, curves->points, roots[i]))
      continue;
    mf_segment second = *segment;
    segment->ends[1] = second.ends[0] = (int32_t)curves->points.count - 1;
    (void)(MF_PUSH(context, next, p->open.items[i]) &&
           MF_PUSH(context, next, curves->segments.count) &&
           MF_PUSH(context, curves->segments, second));
  }
  free(p->open.items);
  p->open = next;
  return !mf_failed(context);
}

bool mf_refine_curves(mf_context *context, const mf_level *level, double tolerance,
                      mf_curves *curves) {
  probes p = {.level = level->level};
  for (int64_t i = 0; i < curves->segments.count && MF_PUSH(context, p.open, i);)
    ++i;
  for (int depth = 0; depth < MAX_DEPTH && p.open.count > 0 && !mf_failed(context); ++depth) {
    p.points = mf_allocate(context, p.open.count, sizeof *p.points);
    p.values = mf_allocate(context, p.open.count, sizeof *p.values);
    mf_vector *roots = mf_allocate(context, p.open.count, sizeof *roots);
    if (p.points && p.values && roots &&
        mf_require(context, curves->points.count < INT32_MAX / 4, MF_TOO_LARGE,
                   "The curves have too many points. Raise the tolerance."))
      split_round(context, level, tolerance, curves, &p, roots);
    free(p.points);
    free(p.values);
    free(roots);
  }
  free(p.open.items);
  return !mf_failed(context);
}
