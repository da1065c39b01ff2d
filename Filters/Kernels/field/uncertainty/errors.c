#include "field/uncertainty/errors.h"

#include "base/containers/quantile.h"
#include "base/parallel.h"
#include "base/ties.h"
#include "field/methods/blended/cover.h"
#include "field/sampling/probes.h"

enum { ALONE = 600, ACROSS_GAPS = 600, IN_HOLES = 300 };

/* As shares of a site's neighbour radius: the holes that show how the error grows. */
static const double NARROWEST_HOLE = MF_OFF_TIES(0.4), WIDEST_HOLE = MF_OFF_TIES(1.2);

static const double NEAR_SHARE = 0.02;

typedef struct {
  const mf_calibration *calibration;
  const mf_prediction *predictions;
  int alone; /* the first predictions, after which come those across gaps */
  mf_held_errors held;
  mf_site_error *errors;
} job;

typedef struct {
  mf_solver solver;
  mf_jet_block one;
  mf_hits hits;
  mf_prediction small;
} scratch;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_calibration *c = ((const job *)self)->calibration;
  const mf_geometry *g = c->geometry;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (!s)
    return NULL;
  mf_solver_prepare(context, arena,
                    (mf_solver_plan){g->frame.rank, MF_PREDICTION_SITES, MF_PREDICTION_SITES,
                                     c->basis.degree, g->options.kernel == MF_KERNEL_AUTOMATIC,
                                     .sampling = mf_sampling_of(g)},
                    &s->solver);
  s->one = mf_jet_block_create(context, arena, 1, 0, 1),
  s->hits = mf_hits_create(context, arena, MF_NEARBY + 1);
  s->small.map = mf_identity();
  return s;
}

/* Without the site itself, and those in the hole. */
static void find_nearby(scratch *s, const mf_geometry *g, int32_t site, mf_hole hole,
                        mf_nearby *nearby) {
  mf_query query = mf_query_off_ties(MF_TRIPLE(mf_tree_vector(&g->tree, site)), MF_NEARBY,
                                     1.3 * pow(g->tree.neighbor_radius[site], 2));
  query.hole = hole;
  query.wanted += mf_tree_distance2(&g->tree, site, hole.centre) >= hole.radius2;
  const double farthest2 = MF_DISPATCH(s->solver.isa, mf_find_nearest)(&g->tree, &query, &s->hits);
  mf_hits *hits = &s->hits;
  for (int k = 0; k < hits->count; ++k)
    if (hits->index[k] == site) {
      --hits->count;
      hits->index[k] = hits->index[hits->count], hits->distance2[k] = hits->distance2[hits->count];
    }
  mf_weigh_nearby(hits, farthest2, nearby);
}

static double squared_error(scratch *s, const mf_calibration *c, const mf_prediction *p,
                            mf_basis basis) {
  if (p->count == 0)
    return 0;
  mf_load_prediction(c->geometry, p, &p->map, &s->solver);
  return mf_score_prediction(c->geometry, p, &s->solver, &s->one, basis, c->channels,
                             c->channel_count)
      .squares;
}

static mf_site_error small_error(scratch *s, const mf_calibration *c, int32_t site, mf_hole hole) {
  mf_basis basis = c->basis;
  if (!mf_traits_of(basis.kernel).is_rough && !mf_traits_of(basis.kernel).is_covariance)
    basis = (mf_basis){MF_KERNEL_CUBIC, .degree = 1, .smoothing = basis.smoothing};
  basis.degree = mf_kernel_least_degree(basis.kernel);
  mf_nearby nearby;
  find_nearby(s, c->geometry, site, hole, &nearby);
  s->small.holdout.site = site, s->small.count = nearby.count;
  memcpy(s->small.sites, nearby.sites, sizeof *nearby.sites * (size_t)nearby.count);
  return (mf_site_error){squared_error(s, c, &s->small, basis), nearby.distance2};
}

/* That of the position for which a holdout stands; 0 if it is far nearer than the site's own
 * neighbours. */
static double distance2_for(scratch *s, const mf_geometry *g, mf_holdout holdout) {
  const mf_query query = mf_query_nearest(MF_TRIPLE(holdout.position), MF_NEARBY, 0);
  mf_nearby there, alone;
  mf_weigh_nearby(&s->hits, MF_DISPATCH(s->solver.isa, mf_find_nearest)(&g->tree, &query, &s->hits),
                  &there);
  find_nearby(s, g, holdout.site, mf_hole_of(g, mf_holdout_alone(holdout.site)), &alone);
  return there.distance2 > alone.distance2 / 2 ? there.distance2 : 0;
}

static void hold_out(mf_context *context, void *self, void *s, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const mf_calibration *c = j->calibration;
  for (int64_t i = begin; i < end; ++i) {
    const mf_prediction *p = &j->predictions[i];
    const mf_hole hole = mf_hole_of(c->geometry, p->holdout);
    mf_held_error *held = &j->held.items[i];
    find_nearby(s, c->geometry, p->holdout.site, hole, &held->nearby);
    held->error = (mf_site_error){squared_error(s, c, p, c->basis), held->nearby.distance2};
    if (i >= j->alone && i < j->held.typical)
      held->error.distance2 = distance2_for(s, c->geometry, p->holdout);
    for (int k = 0; i < j->held.typical && k < held->nearby.count; ++k)
      held->around[k] = small_error(s, c, held->nearby.sites[k], hole);
  }
}

/* Along a line a site is told by both its neighbours, and a position as far off the line is not. So
 * the sites that were left out alone count only at distances that hardly any position has. */
static void prefer_gaps(int alone, mf_held_errors *held) {
  double distances[ACROSS_GAPS];
  int count = 0, kept = 0, typical = 0;
  for (int i = alone; i < held->typical; ++i)
    if (held->items[i].error.distance2 > 0)
      distances[count++] = held->items[i].error.distance2;
  const double limit = count > alone / 8 ? mf_quantile(distances, count, NEAR_SHARE) : INFINITY;
  for (int i = 0; i < held->count; ++i) {
    const double distance2 = held->items[i].error.distance2;
    if (distance2 > 0 && (i >= alone || distance2 < limit))
      held->items[kept++] = held->items[i], typical += i < held->typical;
  }
  held->count = kept, held->typical = typical, held->has_gaps = true;
}

static int at_most(int count, int64_t limit) { return count < limit ? count : (int)limit; }

mf_held_errors mf_find_held_errors(mf_context *context, const mf_calibration *c) {
  const mf_geometry *g = c->geometry;
  const int alone = at_most(ALONE, g->sites),
            across = g->holdouts ? at_most(ACROSS_GAPS, g->holdout_count) : 0;
  const int holes = g->sites > 3LL * MF_RADIUS_NEIGHBORS ? at_most(IN_HOLES, g->sites) : 0,
            count = alone + across + holes;
  mf_prediction *predictions = mf_allocate(context, count, sizeof *predictions);
  for (int i = 0; predictions && i < count; ++i) {
    const int hole = i - alone - across;
    const bool is_hole = hole >= 0 && hole < holes;
    mf_holdout holdout = i < alone ? mf_holdout_alone(mf_spread_site(g, i, alone))
                         : is_hole ? mf_holdout_alone(mf_spread_site(g, hole, holes))
                                   : g->holdouts[i - alone];
    if (is_hole)
      holdout.radius = g->tree.neighbor_radius[holdout.site] *
                       (NARROWEST_HOLE + (WIDEST_HOLE - NARROWEST_HOLE) * (hole % 5) / 4);
    predictions[i] = (mf_prediction){holdout, .map = mf_identity()};
  }
  job j = {
      c, predictions, alone,
      .held = {count, alone + across, .items = mf_allocate(context, count, sizeof *j.held.items)}};
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.5);
  if (!mf_failed(context) &&
      mf_find_prediction_stencils(context, g, mf_trial_stencil_search(g), count, predictions)) {
    mf_enter_span(context, span, 0.5, 1);
    mf_parallel_for(context, (mf_loop){count, 16, &j, prepare, hold_out});
  }
  if (across > 0 && !mf_failed(context))
    prefer_gaps(alone, &j.held);
  free(predictions);
  return j.held;
}

static void leave_out(mf_context *context, void *self, void *s, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  for (int32_t site = (int32_t)begin; site < end; ++site)
    j->errors[site] = small_error(s, j->calibration, site,
                                  mf_hole_of(j->calibration->geometry, mf_holdout_alone(site)));
}

mf_site_error *mf_find_site_errors(mf_context *context, const mf_calibration *c) {
  job j = {c, .errors = mf_allocate(context, c->geometry->sites, sizeof *j.errors)};
  if (j.errors)
    mf_parallel_for(context, (mf_loop){c->geometry->sites, 512, &j, prepare, leave_out});
  return j.errors;
}
