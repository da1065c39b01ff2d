#include "field/sampling/pooling.h"

#include "base/containers/hash.h"
#include "base/containers/sort.h"
#include "base/ties.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/geometry/sites.h"
#include "field/sampling/plan.h"

static uint64_t cube_of(const mf_geometry *g, int64_t site, double side) {
  double u[3];
  mf_site_coordinates(g, site, u);
  uint64_t key = 0;
  for (int a = 0; a < 3 && a < g->frame.rank; ++a) /* off the grid of any lattice */
    key = key << 63U / (unsigned)g->frame.rank ^
          (uint64_t)((u[a] - g->box.lo[a]) / side + MF_CELL_SHIFT);
  return key;
}

/* The cubes of the sites that arrive here. Those of one cube meet on one rank. */
static uint64_t *send_to_cubes(mf_context *context, const mf_geometry *g, double side,
                               mf_redistribution_step *step) {
  const mf_decomposition *blocks = mf_decomposition_of(g);
  uint64_t *keys = (blocks ? mf_allocate_sparse : mf_allocate)(context, g->sites, sizeof *keys);
  step->count = mf_own_count(blocks, g->sites);
  for (int64_t k = 0; keys && k < step->count; ++k)
    keys[mf_own_item(blocks, k)] = cube_of(g, mf_own_item(blocks, k), side);
  if (!blocks || !keys)
    return keys;
  int32_t *ranks = mf_allocate(context, step->count, sizeof *ranks);
  for (int64_t k = 0; ranks && k < step->count; ++k)
    ranks[k] = (int32_t)(blocks->team->size * mf_hash_uniform(keys[blocks->own[k]]));
  mf_route_open(context, blocks->team, step->count, ranks, blocks->own, &step->route);
  uint64_t *arrived = mf_route_send(context, &step->route, keys, sizeof *keys, sizeof *keys);
  step->count = step->route.received;
  free(keys), free(ranks);
  return arrived;
}

/* The redistribution step from the sites to the numbers of their cubes. The caller frees its
 * places. */
static bool find_pools(mf_context *context, const mf_geometry *g, double side,
                       mf_redistribution_step *step) {
  uint64_t *keys = send_to_cubes(context, g, side, step);
  uint64_t *spent = keys ? mf_duplicate(context, keys, step->count, sizeof *keys) : NULL;
  int32_t *order = spent ? mf_sort_order(context, spent, step->count) : NULL;
  step->places = order ? mf_allocate(context, step->count, sizeof *step->places) : NULL;
  step->merges = true;
  for (int64_t i = 0; step->places && i < step->count; ++i) {
    step->room += i == 0 || keys[order[i]] != keys[order[i - 1]];
    step->places[order[i]] = (int32_t)step->room - 1;
  }
  free(keys), free(spent), free(order);
  return step->places != NULL;
}

/* Makes the pools' centroids the sites. */
static bool place_pools(mf_context *context, const mf_geometry *fine,
                        const mf_redistribution_step *step, mf_geometry *g) {
  double *column = mf_allocate_sparse(context, fine->sites, sizeof *column);
  g->site = mf_allocate(context, step->room, sizeof *g->site);
  g->tree =
      (mf_tree){(int32_t)step->room, .source = mf_allocate(context, step->room, sizeof(int32_t))};
  for (int32_t i = 0; g->tree.source && i < g->tree.count; ++i)
    g->tree.source[i] = i;
  for (int a = 0; a < 3 && !mf_failed(context); ++a) {
    for (int64_t k = 0; k < mf_own_site_count(fine); ++k) {
      double u[3];
      mf_site_coordinates(fine, mf_own_site(fine, k), u);
      column[mf_own_site(fine, k)] = u[a];
    }
    mf_redistribute(context, step, 1, (mf_payload){column, 1, .weights = fine->weights},
                    &g->tree.x[a], NULL);
  }
  free(column);
  return !mf_failed(context) && mf_index_sites_with_radii(context, g, step->room);
}

static bool pool_values(mf_context *context, const mf_geometry *fine,
                        const mf_redistribution_step *first, mf_geometry *g, mf_channel *channels,
                        int count) {
  mf_redistribution_step steps[3] = {*first};
  const int step_count = 1 + mf_steps_to_sites(g, steps + 1);
  for (int c = 0; c < count && !mf_failed(context); ++c) {
    double *values = channels[c].values;
    mf_redistribute(context, steps, step_count, (mf_payload){values, 1, .weights = fine->weights},
                    &channels[c].values, c == 0 ? &g->weights : NULL);
    free(values);
  }
  return !mf_failed(context);
}

bool mf_pool(mf_context *context, mf_geometry **geometry, mf_channel *channels, int count) {
  mf_geometry *fine = *geometry;
  mf_geometry *g = mf_geometry_like(context, fine);
  if (!g)
    return false;
  g->finest = fine->finest ? fine->finest : fine;
  g->spacing *= mf_coarsening_of(fine);
  g->usual_weight *= 4;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0);
  mf_redistribution_step step = {0};
  const bool ok =
      find_pools(context, fine, g->spacing, &step) && place_pools(context, fine, &step, g) &&
      pool_values(context, fine, &step, g, channels, count) && mf_plan_geometry(context, g, fine);
  free(step.places);
  mf_route_close(&step.route);
  context->span = span;
  mf_geometry_destroy(ok ? fine : g);
  *geometry = ok ? g : fine;
  return ok;
}
