#include "field/methods/blended/levels.h"

#include "field/geometry/method.h"
#include "field/geometry/ranks.h"
#include "field/methods/blended/gaps.h"

/* A level is asked for under the uneven boxes of this rank's region, and at the sites that the
 * finer levels fit. */
typedef struct {
  const mf_geometry *geometry;
  const mf_levels *levels;
} demand;

/* Cuts a box to this rank's region. False if nothing is left. */
static bool cut_to_region(const mf_geometry *g, mf_box *box) {
  if (!g->distribution)
    return true;
  const mf_box region =
      mf_box_clamped(&g->distribution->region, &g->far_field.plain, &g->far_field.clamped);
  for (int a = 0; a < 3; ++a) {
    box->lo[a] = mf_greater(box->lo[a], region.lo[a]);
    box->hi[a] = mf_lesser(box->hi[a], region.hi[a]);
  }
  return !mf_box_is_empty(box);
}

static bool meets_region(const void *geometry, const mf_box *box) {
  return cut_to_region(geometry, &(mf_box){{box->lo[0], box->lo[1], box->lo[2]},
                                           {box->hi[0], box->hi[1], box->hi[2]}});
}

static bool meets_demand(const void *user, const mf_box *box) {
  const demand *d = user;
  mf_box inside = *box;
  bool meets = cut_to_region(d->geometry, &inside) && mf_meets_uneven(d->geometry->plan, &inside);
  for (int l = d->levels->count - 2; !meets && l >= 0; --l)
    meets = mf_ellipsoids_meet(&d->levels->levels[l].cover, box);
  return meets;
}

/* So few sites are one block, which every rank holds. */
static bool is_well_spread(const mf_geometry *g) {
  double inverse = 0; /* of the harmonic mean */
  for (int32_t site = 0; site < g->sites; ++site)
    inverse += 1 / g->tree.neighbor_radius[site] / (double)g->sites;
  return g->tree.nodes[0].max_radius * inverse < g->options.tuning.spread;
}

static bool is_few(const mf_geometry *g) {
  return (double)g->sites <= g->options.tuning.coarsest_sites[g->frame.rank];
}

bool mf_fits_one_system(const mf_geometry *g) {
  return is_few(g) && (g->options.neighbors == 0 || g->sites <= g->options.neighbors) &&
         is_well_spread(g);
}

/* Beside a remote site, one system cannot tell the others apart. Those then get levels of their
 * own, but none so small that its balls would fade out among the finer sites. */
static bool is_coarsest(mf_context *context, const mf_geometry *g, mf_geometry *thinned) {
  if (!thinned)
    return g->sites <= MF_RADIUS_NEIGHBORS + 1 || mf_fits_one_system(g);
  return (double)thinned->sites <= 2 * g->options.tuning.ball_neighbors[g->frame.rank] ||
         (is_few(thinned) && mf_measure_neighbor_radii(context, &thinned->tree) &&
          is_well_spread(thinned));
}

bool mf_plan_levels(mf_context *context, const mf_geometry *g, mf_levels *levels) {
  const mf_tuning *tuning = &g->options.tuning;
  const int rank = g->frame.rank;
  /* Fewer would leave hardly any of a ball beyond its core. */
  const int usual = (int)tuning->ball_neighbors[rank] * (g->finest ? 2 : 1);
  const int neighbors = (int)fmax(usual, mf_choose_neighbors(g, usual));
  const demand d = {g, levels};
  for (const mf_geometry *sites = g;;) {
    mf_fit_level *level = &levels->levels[levels->count++];
    if (levels->count > 1) {
      if (!mf_thin_out(context, sites, &level->thinning))
        return false;
      sites = level->thinning.geometry;
    }
    if (is_coarsest(context, g, level->thinning.geometry))
      return mf_cover_whole(context, sites, &level->cover);
    if (!mf_cover_with_balls(context, sites, (int)fmin(neighbors, 0.75 * (double)sites->sites),
                             (mf_demand){meets_demand, &d}, &level->cover))
      return false;
  }
}

bool mf_plan_stretched(mf_context *context, const mf_geometry *g, mf_levels *levels) {
  return mf_cover_stretched(context, g, (mf_demand){meets_region, g}, &levels->stretched.cover);
}

void mf_levels_free(mf_levels *levels) {
  for (int l = 0; l < levels->count; ++l) {
    mf_ellipsoids_free(&levels->levels[l].cover);
    mf_thinning_free(&levels->levels[l].thinning);
  }
  mf_ellipsoids_free(&levels->stretched.cover);
}
