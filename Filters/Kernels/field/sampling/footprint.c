#include "field/sampling/footprint.h"

#include "base/containers/quantile.h"
#include "base/parallel.h"
#include "base/ties.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "search/balls.h"
#include "search/distributed/halo.h"

#include <string.h>

/* The sites that may surround a position lie within this many gaps of it: about two lines each
 * way. */
static const double SURROUNDING_GAPS = MF_OFF_TIES_10(4);

/* A site is remote if its neighbour radius is more than this many times that of its neighbours. */
static const double REMOTE = MF_OFF_TIES_10(4);

typedef struct {
  const mf_geometry *geometry;
  double least; /* the neighbour radius from which a site may be remote */
} remote_search;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  (void)job;
  mf_hits *hits = mf_arena_take(context, arena, 1, sizeof *hits);
  if (hits)
    *hits = mf_hits_create(context, arena, MF_RADIUS_NEIGHBORS + 1);
  return hits;
}

/* A rank holds the neighbours of its own sites, since it has measured the distance to them. */
static void measure_radii(mf_context *context, void *job, void *scratch, int64_t begin,
                          int64_t end) {
  const remote_search *r = job;
  const mf_tree *tree = &r->geometry->tree;
  mf_hits *hits = scratch;
  for (int64_t k = begin; k < end; ++k) {
    const int32_t site = (int32_t)mf_own_item(mf_tree_decomposition(tree), k);
    const double own = r->geometry->footprint_radii[site] = tree->neighbor_radius[site];
    if (own <= r->least)
      continue;
    double centre[3], around[MF_RADIUS_NEIGHBORS + 1];
    mf_tree_point(tree, site, centre);
    const mf_query query = mf_query_off_ties(centre, MF_RADIUS_NEIGHBORS + 1, own * own);
    MF_DISPATCH(context->isa, mf_find_nearest)(tree, &query, hits);
    for (int i = 0; i < hits->count; ++i)
      around[i] = tree->neighbor_radius[hits->index[i]];
    /* The least of them serves a group of up to 12 remote sites too. */
    r->geometry->footprint_radii[site] =
        mf_lesser(own, REMOTE * mf_quantile(around, hits->count, 0.1));
  }
}

bool mf_find_remote_sites(mf_context *context, mf_geometry *g) {
  remote_search r = {g, REMOTE * mf_radius_holding(g, MF_RADIUS_NEIGHBORS)};
  if (g->tree.nodes[0].max_radius <= r.least)
    return !mf_failed(context);
  g->footprint_radii = (g->distribution ? mf_allocate_sparse : mf_allocate)(
      context, g->sites, sizeof *g->footprint_radii);
  return g->footprint_radii && mf_parallel_for(context, (mf_loop){mf_own_site_count(g), 4096, &r,
                                                                  prepare, measure_radii});
}

/* A sample is near within these. Smaller ones leave holes among random samples. */
static mf_balls near_balls(const mf_geometry *g) {
  const double distance = g->options.valid_distance * g->frame.unit;
  return (mf_balls){distance > 0 ? 0 : (double[]){1, 1.15, 1.15, 1.25}[g->frame.rank], distance,
                    .radii = g->footprint_radii};
}

static double surrounding_radius(const mf_geometry *g) {
  return g->options.valid_distance > 0 ? 0 : SURROUNDING_GAPS * g->gap;
}

bool mf_fetch_footprint_halo(mf_context *context, const mf_geometry *g) {
  if (!g->distribution || g->is_lattice)
    return !mf_failed(context);
  const mf_box *region = &g->distribution->region;
  if (!mf_box_is_empty(region)) {
    mf_request_halo_for_balls(&g->tree, near_balls(g), region->lo, region->hi);
    mf_request_halo_for_balls(&g->tree, (mf_balls){.distance = surrounding_radius(g)}, region->lo,
                              region->hi);
  }
  mf_fetch_halo(context, g);
  return g->footprint_radii
             ? mf_refresh_blocks(context, mf_decomposition_of(g), 1, &g->footprint_radii)
             : !mf_failed(context);
}

int mf_keep_in_footprint(mf_context *context, const mf_geometry *g, int count,
                         mf_site_probe *probes) {
  const double radius = SURROUNDING_GAPS * g->gap;
  const double well_inside = MF_OFF_TIES(0.9); /* as a share of a site's radius */
  double *inside = mf_allocate(context, count, sizeof *inside);
  for (int i = 0; inside && i < count; ++i)
    inside[i] = probes[i].is_remote                                                       ? 0
                : probes[i].distance < well_inside * probes[i].radius                     ? 1
                : probes[i].distance < radius && mf_owns_site(g, (int64_t)probes[i].site) ? -1
                                                                                          : 0;
  do
    for (int i = 0; inside && i < count; ++i) {
      double *u = MF_TRIPLE(probes[i].position);
      unsigned char valid = 0;
      if (inside[i] < 0 &&
          mf_request_halo_for_balls(&g->tree, (mf_balls){.distance = radius}, u, u)) {
        MF_DISPATCH(context->isa, mf_mark_surrounded)
        (g, radius, (mf_places){1, (double *[3]){u, u + 1, u + 2}, &(double){0}}, &valid);
        inside[i] = valid;
      }
    }
  while (radius > 0 && mf_fetch_halo(context, g));
  int kept = 0;
  if (inside && mf_reduce(context, mf_team_of(g), MF_REDUCE_MAX, inside, count))
    for (int i = 0; i < count; ++i)
      if (inside[i] > 0)
        probes[kept++] = probes[i];
  free(inside);
  return kept;
}

void mf_mark_footprint(mf_isa isa, const mf_geometry *g, mf_places places, unsigned char *valid) {
  const mf_balls balls = near_balls(g);
  if (!g->is_lattice) {
    memset(valid, 0, (size_t)places.count);
    if (surrounding_radius(g) > 0)
      MF_DISPATCH(isa, mf_mark_surrounded)(g, surrounding_radius(g), places, valid);
    MF_DISPATCH(isa, mf_mark_in_balls)
    (&g->tree, balls, places.count, places.u, places.height2, valid);
    return;
  }
  /* One step, unless there is only one sample. */
  const double limit = balls.distance > 0 ? balls.distance : MF_BEYOND_ROUNDING * (g->sites > 1);
  for (int i = 0; i < places.count; ++i) {
    const double u[3] = {places.u[0][i], places.u[1][i], places.u[2][i]};
    valid[i] = mf_box_distance2(&g->box, u) + places.height2[i] <= limit * limit;
  }
}
