#include "field/methods/spline/parzen.h"

#include "base/containers/quantile.h"
#include "search/radii/radii.h"

enum { MOST_IN_RADIUS = 4096 };

static mf_window_weights weights_of(const mf_geometry *g) {
  const mf_window_weights given = g->options.window_weights;
  return given != MF_WINDOW_AUTOMATIC ? given
         : g->options.radius > 0      ? MF_WINDOW_CHARACTERISTIC
                                      : MF_WINDOW_NEAREST;
}

static bool has_radius(const mf_geometry *g) {
  return weights_of(g) == MF_WINDOW_CHARACTERISTIC ||
         (g->options.radius > 0 && weights_of(g) != MF_WINDOW_NEAREST);
}

void mf_parzen_prepare(mf_context *context, mf_arena **arena, const mf_geometry *g, mf_basis basis,
                       mf_parzen *p) {
  *p = (mf_parzen){
      g, context->isa, basis,
      .room = (int)fmin(has_radius(g) ? MOST_IN_RADIUS : basis.neighbors, (double)g->sites)};
  for (int a = 0; a < 3; ++a)
    p->knots[a] = mf_knots_of(g, basis, a);
  p->hits = mf_hits_create(context, arena, p->room + 1);
  p->weights = mf_arena_take(context, arena, p->room + 1, sizeof(double));
  p->sorted = mf_arena_take(context, arena, p->room + 1, sizeof(double));
}

/* Returns the squared distance of the farthest. */
static double search(mf_parzen *p, const double centre[3], int wanted, double limit) {
  mf_hits *hits = &p->hits;
  mf_query query =
      (isinf(limit) ? mf_query_off_ties : mf_query_nearest)(centre, wanted, 1.3 * p->guess2);
  query.hole = p->hole;
  query.limit2 = limit * limit * (1 + 1e-8); /* on a grid, some lie right on the rim */
  if (p->strip && isinf(limit))
    mf_find_along(p->isa, &p->geometry->tree, p->geometry->frame.rank, query, p->strip, hits);
  else
    MF_DISPATCH(p->isa, mf_find_nearest)(&p->geometry->tree, &query, hits);
  double farthest2 = 0;
  for (int k = 0; k < hits->count; ++k)
    farthest2 = mf_greater(farthest2, hits->distance2[k]);
  return p->guess2 = farthest2;
}

/* The weight at a squared distance, relative to that of the nearest sample, which never underflows.
 */
static double weigh(mf_window_weights kind, double distance2, double nearest2, double sigma) {
  if (kind == MF_WINDOW_GAUSSIAN)
    return exp((nearest2 - distance2) / (2 * sigma * sigma));
  if (kind == MF_WINDOW_EXPONENTIAL)
    return exp((sqrt(nearest2) - sqrt(distance2)) / (M_SQRT2 * sigma));
  return kind == MF_WINDOW_INVERSE_DISTANCE && distance2 > nearest2 ? sqrt(nearest2 / distance2)
                                                                    : 1;
}

void mf_parzen_open(mf_parzen *p, const int32_t spline[3]) {
  const mf_geometry *g = p->geometry;
  const mf_window_weights kind = weights_of(g);
  double centre[3] = {0}, sigma = g->options.radius * g->frame.unit;
  for (int a = 0; a < g->frame.rank; ++a)
    centre[a] = mf_knot_average(&p->knots[a], spline[a]);
  const bool is_end = mf_is_fixed_end(p, spline);
  if (is_end || !has_radius(g)) {
    const double farthest = sqrt(search(p, centre, is_end ? 1 : p->room, INFINITY));
    sigma = 1e-150 + farthest / (kind == MF_WINDOW_GAUSSIAN ? 2.5 : 4);
  } else {
    sigma = sigma > 0 ? sigma : mf_radius_holding(g, p->basis.neighbors);
    /* Beyond these many widths the weights are below 1e-8. A window without samples widens. */
    search(p, centre, p->room,
           sigma * (kind == MF_WINDOW_GAUSSIAN      ? 6.1
                    : kind == MF_WINDOW_EXPONENTIAL ? 26
                                                    : 1));
    if (p->hits.count == 0)
      search(p, centre, (int)fmin(g->frame.rank + 1, p->room), INFINITY);
  }
  double nearest2 = INFINITY;
  const bool is_flat = kind == MF_WINDOW_NEAREST || kind == MF_WINDOW_CHARACTERISTIC;
  for (int k = 0; !is_flat && k < p->hits.count; ++k)
    nearest2 = mf_lesser(nearest2, p->hits.distance2[k] =
                                       mf_tree_distance2(&g->tree, p->hits.index[k], centre));
  for (int k = 0; k < p->hits.count; ++k)
    p->weights[k] =
        weigh(kind, p->hits.distance2[k], nearest2, sigma) * mf_weight_of(g, p->hits.index[k]) +
        1e-30;
}

mf_control mf_parzen_mean(const mf_parzen *p, const double *values) {
  const int count = p->hits.count;
  mf_control control = {0, -INFINITY, INFINITY, 0};
  if (p->basis.filters && count >= 4) { /* Tukey's fences */
    for (int k = 0; k < count; ++k)
      p->sorted[k] = values[p->hits.index[k]];
    const double lower = mf_select(p->sorted, count, count / 4),
                 upper = mf_select(p->sorted, count, count - 1 - count / 4);
    control.lo = lower - 1.5 * (upper - lower) - 1e-12,
    control.hi = upper + 1.5 * (upper - lower) + 1e-12;
  }
  for (int k = 0; k < count; ++k) {
    const double value = values[p->hits.index[k]],
                 weight = value >= control.lo && value <= control.hi ? p->weights[k] : 0;
    control.mean += weight * value, control.total += weight;
  }
  control.mean /= control.total;
  return control;
}
