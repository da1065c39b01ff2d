/* The values at the target vertices and around them. */
#include "design/fields/design.h"

static const double MARGIN = 0.1; /* from 0 and 1, for the saddles of a method that overshoots */

/* Gives a site a value between two others. Where stars share it, it has to suit both. */
static bool constrain(mf_context *context, mf_designer *d, mf_constraint c) {
  if (!d->places[c.site]) {
    d->places[c.site] = (int32_t)d->constraints.count + 1;
    return MF_PUSH(context, d->constraints, c);
  }
  mf_constraint *old = &d->constraints.items[d->places[c.site] - 1];
  const double lo = fmax(old->lo, c.lo), hi = fmin(old->hi, c.hi);
  const double value = old->value > lo && old->value < hi ? old->value
                       : c.value > lo && c.value < hi     ? c.value
                                                          : (lo + hi) / 2;
  *old = (mf_constraint){c.site, old->target, value, lo, hi};
  return mf_require(context, lo < hi || (lo == hi && old->value > c.lo && old->value < c.hi),
                    MF_INVALID_ARGUMENT,
                    "The points %lld and %lld contradict each other. Choose points farther apart, "
                    "or subdivide the mesh.\nThey share a neighbour.",
                    (long long)d->targets.items[old->target].pick.point,
                    (long long)d->targets.items[c.target].pick.point);
}

bool mf_fix_site(mf_context *context, mf_designer *d, int32_t target, int32_t site, double value) {
  return d->places[site] ||
         constrain(context, d, (mf_constraint){site, target, value, value, value});
}

/* A neighbour that is `step` above the target's level. */
static bool offset(mf_context *context, mf_designer *d, int32_t target, int32_t site, double level,
                   double step) {
  return constrain(context, d,
                   (mf_constraint){site, target, level + step, step > 0 ? level : -INFINITY,
                                   step > 0 ? INFINITY : level});
}

/* The distance to the nearest target of a type, or of any type for -1, on the site's component. */
static double distance_to(const mf_designer *d, int32_t site, int type) {
  double least = INFINITY;
  for (const mf_target *w = d->targets.items; w < d->targets.items + d->targets.count; ++w)
    if ((type < 0 || (int)w->pick.type == type) &&
        d->l->components[w->site] == d->l->components[site])
      least = mf_lesser(least,
                        mf_distance(mf_site(&d->l->cloud, site), mf_site(&d->l->cloud, w->site)));
  return least;
}

/* How well a site suits an extremum: far from the opposite ones, or else from the first target, and
 * near no target. */
static double remoteness(const mf_designer *d, int32_t site, int32_t from, mf_critical_type type) {
  const double opposite = distance_to(d, site, type == MF_MAXIMUM ? MF_MINIMUM : MF_MAXIMUM);
  const double far = isinf(opposite)
                         ? mf_distance(mf_site(&d->l->cloud, site), mf_site(&d->l->cloud, from))
                         : opposite;
  return far * far * far * far * distance_to(d, site, -1);
}

/* A function has extrema of both kinds. One that the user has not picked goes to an end of the
 * shape. */
static bool imply_extremum(mf_context *context, mf_designer *d, int32_t from,
                           mf_critical_type type) {
  int32_t best = from;
  double farthest = 0;
  for (int32_t site = 0; site < mf_size_of(d->l); ++site)
    if (d->l->components[site] == d->l->components[from] &&
        remoteness(d, site, from, type) > farthest * (1 + 1e-6))
      farthest = remoteness(d, best = site, from, type);
  return MF_PUSH(context, d->targets,
                 (mf_target){{d->l->cloud.tree.source[best], type, 1}, best, true});
}

bool mf_constrain_extrema(mf_context *context, mf_designer *d) {
  for (int64_t i = 0; i < 2 * d->targets.count && !mf_failed(context); ++i) {
    const mf_critical_type type = i % 2 ? MF_MINIMUM : MF_MAXIMUM;
    if (isinf(distance_to(d, d->targets.items[i / 2].site, (int)type)))
      imply_extremum(context, d, d->targets.items[i / 2].site, type);
  }
  for (int32_t i = 0; i < d->targets.count && !mf_failed(context); ++i)
    if (d->targets.items[i].pick.type != MF_SADDLE_1)
      mf_fix_site(context, d, i, d->targets.items[i].site,
                  d->targets.items[i].pick.type == MF_MAXIMUM);
  /* A harmonic function stays between 0 and 1 by itself. The others get the top of a cosine. */
  for (int32_t i = 0; d->method != MF_DESIGN_HARMONIC && i < d->targets.count; ++i) {
    const mf_target w = d->targets.items[i];
    const bool is_top = w.pick.type == MF_MAXIMUM;
    if (w.pick.type == MF_SADDLE_1)
      continue;
    const double span = d->l->cloud.size * distance_to(d, w.site, is_top ? MF_MINIMUM : MF_MAXIMUM);
    mf_star_load(d->star, w.site);
    for (int k = 0; k < d->star->count && !mf_failed(context); ++k)
      offset(context, d, i, d->star->neighbors[k], is_top,
             (is_top ? -1 : 1) *
                 fmin(0.25, 1e-12 + pow(M_PI_2 / (span * d->star->nearness[k]), 2)));
  }
  return !mf_failed(context);
}

/* The k-th of `count` neighbours, in a ring of so many sectors that go up and down by turns. */
static double wave(int k, int count, int sectors) {
  const int sector = k * sectors / count;
  /* The last factor gives each sector a single peak. */
  return (sector % 2 ? -1 : 1) * fmax(0.3, fabs(sin(M_PI * (k + 0.5) * sectors / count))) *
         (1 - 0.01 * k / count);
}

/* Of the wave's turns, the one that agrees best with the guide. One that suits the neighbours that
 * have their values already comes first. */
static int choose_turn(const mf_designer *d, const double *guide, const mf_target *w,
                       const int32_t *ring) {
  const int count = d->star->count;
  int best = 0;
  double most = -INFINITY;
  for (int turn = 0; turn < count; ++turn) {
    double agreement = 0;
    for (int k = 0; k < count; ++k) {
      const double height = wave((k + turn) % count, count, 2 * w->pick.order + 2);
      const int32_t place = d->places[ring[k]];
      const mf_constraint *c = place ? &d->constraints.items[place - 1] : NULL;
      agreement += height * (guide[ring[k]] - guide[w->site]) -
                   1e3 * (c && (height > 0 ? c->hi <= guide[w->site] : c->lo >= guide[w->site]));
    }
    if (agreement > most + 1e-12)
      most = agreement, best = turn;
  }
  return best;
}

static void constrain_saddle(mf_context *context, const double *guide, int32_t target,
                             int32_t *ring, mf_designer *d) {
  const mf_target *w = &d->targets.items[target];
  mf_order_ring(d->star, w->site, ring);
  const int count = d->star->count, sectors = 2 * w->pick.order + 2;
  /* A guide that overshoots would leave no room for a ridge or a valley. */
  const double own = guide[w->site], margin = d->method == MF_DESIGN_HARMONIC ? 1e-6 : MARGIN;
  const double level = fmax(margin, fmin(own, 1 - margin));
  double height = 0;
  int changes = 0;
  for (int k = 0; k < count; ++k) {
    const double rise = guide[ring[k]] - own;
    height += fabs(rise) / count;
    changes += fabs(rise) < 1e-12 ? count : rise * (guide[ring[(k + 1) % count]] - own) < 0;
  }
  /* A sum of kernels carries the wave on like r^(order + 1), over about a third of the mesh. */
  const double size = mf_star_size(d->star) / d->l->cloud.size;
  height =
      1e-11 + (d->method > MF_DESIGN_LEAST_SQUARES ? fmin(0.1, pow(3 * size, w->pick.order + 1))
                                                   : fmax(0.5 * height, size * size));
  height = fmin(height, 0.5 * fmin(level, 1 - level));
  const int turn = choose_turn(d, guide, w, ring);
  mf_fix_site(context, d, target, w->site, level);
  for (int k = 0; k < count && !mf_failed(context); ++k)
    offset(context, d, target, ring[k], level,
           changes == sectors ? guide[ring[k]] - own
                              : height * wave((k + turn) % count, count, sectors));
}

bool mf_constrain_saddles(mf_context *context, const double *guide, mf_designer *d) {
  int32_t *ring = mf_arena_take(context, &d->arena, d->star->room, sizeof *ring);
  for (int32_t i = 0; i < d->targets.count && !mf_failed(context); ++i)
    if (d->targets.items[i].pick.type == MF_SADDLE_1)
      constrain_saddle(context, guide, i, ring, d);
  return !mf_failed(context);
}

bool mf_constrain_like(mf_context *context, const double *values, mf_designer *d) {
  for (int32_t i = 0; i < d->targets.count && !mf_failed(context); ++i) {
    mf_star_load_neighbors(d->star, d->targets.items[i].site);
    for (int k = -1; k < d->star->count && !mf_failed(context); ++k) {
      const int32_t site = k < 0 ? d->targets.items[i].site : d->star->neighbors[k];
      if (!isnan(values[site]))
        mf_fix_site(context, d, i, site, values[site]);
    }
  }
  return !mf_failed(context);
}
