/* Removes the critical points of a design that Euler's formula does not force. Routes keep the
 * saddles from making extrema. Any other extremum is replaced by a harmonic patch, which has none.
 */
#include "design/fields/design.h"

typedef struct {
  int64_t extrema, saddles; /* that are no target */
  int64_t free_extrema;     /* those of them that are not constrained */
  int64_t lost;             /* targets */
} census;

/* The changes of sign around a site, by its triangles: 0 at an extremum, and 4 or more at a saddle.
 */
static int count_changes(const mf_cells *cells, const double *values, int32_t site) {
  int changes = 0;
  for (int32_t k = cells->starts[site]; k < cells->starts[site + 1]; ++k) {
    const int32_t *corners = mf_corners_of(cells, cells->around[k]);
    int higher = 0;
    for (int c = 0; c < 3; ++c)
      higher += values[corners[c]] > values[site] ||
                (values[corners[c]] == values[site] && corners[c] > site);
    changes += higher == 1;
  }
  return changes;
}

/* `is_extra`, if it is given, marks the free extrema. */
static census take_census(const mf_designer *d, const double *values, const bool *is_designed,
                          bool *is_extra) {
  const mf_cells *cells = &d->l->triangles;
  census c = {0};
  for (int32_t site = 0; site < mf_size_of(d->l); ++site) {
    const int changes =
        is_designed[d->l->components[site]] ? count_changes(cells, values, site) : 2;
    c.extrema += changes == 0, c.saddles += changes > 2 ? (changes - 1) / 2 : 0;
    c.free_extrema += changes == 0 && !d->places[site];
    if (is_extra)
      is_extra[site] = changes == 0 && !d->places[site];
  }
  for (const mf_target *w = d->targets.items; w < d->targets.items + d->targets.count; ++w) {
    const int changes = count_changes(cells, values, w->site);
    const bool is_saddle = w->pick.type == MF_SADDLE_1;
    const bool holds = changes == (is_saddle ? 2 * w->pick.order + 2 : 0);
    c.lost += !holds;
    *(is_saddle ? &c.saddles : &c.extrema) -= holds ? w->pick.order : 0;
  }
  return c;
}

/* An unwished extremum and an unwished saddle could cancel. */
static bool has_extra_pair(census c) { return c.extrema > 0 && c.saddles > 0; }

typedef struct {
  mf_designer *d;
  double *values, *spare;
  bool *is_designed;           /* for each component */
  bool *is_extra, *is_patched; /* for each site */
  int32_t *queue;
} job;

/* Adds to the patches what is within so many edges of an unwished extremum. */
static void widen_patches(const job *j, int edges) {
  mf_star *star = j->d->star;
  int32_t queued = 0, done = 0;
  for (int32_t site = 0; site < mf_size_of(j->d->l); ++site)
    if (j->is_extra[site])
      j->queue[queued++] = site;
  for (int ring = 0; ring < edges; ++ring)
    for (const int32_t end = queued; done < end; ++done) {
      mf_star_load_neighbors(star, j->queue[done]);
      for (int k = 0; k < star->count; ++k)
        if (!j->is_extra[star->neighbors[k]])
          j->is_extra[j->queue[queued++] = star->neighbors[k]] = true;
    }
  for (int32_t i = 0; i < queued; ++i)
    j->is_patched[j->queue[i]] = !j->d->places[j->queue[i]];
}

static void patch_extrema(mf_context *context, const job *j) {
  const int32_t sites = mf_size_of(j->d->l);
  for (int edges = 2; !mf_failed(context) && edges < sites; edges += edges / 2) {
    const census c = take_census(j->d, j->values, j->is_designed, j->is_extra);
    if (!has_extra_pair(c) || c.free_extrema == 0)
      break;
    widen_patches(j, edges);
    for (int32_t site = 0; site < sites; ++site)
      j->values[site] = j->is_patched[site] ? NAN : j->values[site];
    mf_fill_monotonically(context, j->d, j->values);
  }
}

/* A sum of kernels would swing between the sites of a route, so it gets a harmonic correction. */
static void meet_routes(mf_context *context, const job *j) {
  mf_designer *d = j->d;
  if (d->method <= MF_DESIGN_LEAST_SQUARES) {
    mf_solve_on_mesh(context, d, true, j->values);
    return;
  }
  for (int32_t site = 0; site < mf_size_of(d->l); ++site)
    j->spare[site] = d->places[site] ? mf_fixed_value(d, site) - j->values[site] : NAN;
  if (mf_fill_monotonically(context, d, j->spare))
    for (int32_t site = 0; site < mf_size_of(d->l); ++site)
      j->values[site] =
          d->places[site] ? mf_fixed_value(d, site) : j->values[site] + j->spare[site];
}

/* True if adjacent constrained sites are in the order of their constraints. */
static bool keeps_order(const mf_designer *d, const double *values) {
  for (const mf_constraint *c = d->constraints.items;
       c < d->constraints.items + d->constraints.count; ++c) {
    const bool is_of_saddle = d->targets.items[c->target].pick.type == MF_SADDLE_1;
    mf_star_load_neighbors(d->star, c->site);
    for (const int32_t *v = d->star->neighbors;
         is_of_saddle && v < d->star->neighbors + d->star->count; ++v)
      if (d->places[*v] && (mf_fixed_value(d, *v) - c->value) * (values[*v] - values[c->site]) < 0)
        return false;
  }
  return true;
}

/* The L-curve ignores the small offsets that make a saddle, and the slopes of routes. So its
 * epsilon is raised until they survive. False if targets are lost. */
static bool relax(mf_context *context, const job *j) {
  enum { MOST_RAISES = 12 };
  const bool is_automatic = j->d->epsilon == 0;

  for (int raise = 0; mf_solve_on_mesh(context, j->d, false, j->values); ++raise) {
    const census c = take_census(j->d, j->values, j->is_designed, NULL);
    if ((c.lost == 0 && keeps_order(j->d, j->values)) || !is_automatic || raise == MOST_RAISES)
      return c.lost == 0;
    j->d->epsilon *= 10;
  }
  return false;
}

bool mf_remove_extra_points(mf_context *context, mf_designer *d, double *values) {
  const int32_t sites = mf_size_of(d->l);
  const job j = {d,
                 values,
                 mf_arena_take(context, &d->arena, sites, sizeof(double)),
                 mf_arena_take(context, &d->arena, d->l->component_count, sizeof(bool)),
                 mf_arena_take(context, &d->arena, sites, sizeof(bool)),
                 mf_arena_take(context, &d->arena, sites, sizeof(bool)),
                 mf_arena_take(context, &d->arena, sites, sizeof(int32_t))};
  if (mf_failed(context))
    return false;
  for (const mf_target *w = d->targets.items; w < d->targets.items + d->targets.count; ++w)
    j.is_designed[d->l->components[w->site]] = true;
  const int64_t known = d->constraints.count;
  if (has_extra_pair(take_census(d, values, j.is_designed, NULL)) &&
      mf_route_saddles(context, values, d) && d->constraints.count > known)
    meet_routes(context, &j);
  if (!mf_failed(context) && (d->method != MF_DESIGN_LEAST_SQUARES || relax(context, &j)))
    patch_extrema(context, &j);
  return !mf_failed(context);
}
