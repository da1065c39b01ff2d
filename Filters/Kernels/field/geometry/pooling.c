#include "field/geometry/pooling.h"

#include "base/scramble.h"
#include "base/sort.h"
#include "field/geometry/sites.h"
#include "field/shared/share.h"

static uint64_t cube_of(const mf_geometry *g, int64_t site, double side) {
  double u[3];
  mf_site_coordinates(g, site, u);
  uint64_t key = 0;
  for (int a = 0; a < 3 && a < g->frame.rank; ++a) /* off the grid of any lattice */
    key = key << 63U / (unsigned)g->frame.rank ^ (uint64_t)((u[a] - g->box.lo[a]) / side + 0.1371);
  return key;
}

/* The cubes of the sites that arrive here. Those of one cube meet on one rank. */
static uint64_t *send_to_cubes(mf_context *context, const mf_geometry *g, double side,
                               mf_hop *hop) {
  const mf_pages *pages = mf_pages_of(g);
  uint64_t *keys = (pages ? mf_allocate_sparse : mf_allocate)(context, g->sites, sizeof *keys);
  hop->count = mf_own_count(pages, g->sites);
  for (int64_t k = 0; keys && k < hop->count; ++k)
    keys[mf_own_item(pages, k)] = cube_of(g, mf_own_item(pages, k), side);
  if (!pages || !keys)
    return keys;
  int32_t *ranks = mf_allocate(context, hop->count, sizeof *ranks);
  for (int64_t k = 0; ranks && k < hop->count; ++k)
    ranks[k] = (int32_t)(pages->team->size * mf_scramble(keys[pages->own[k]]));
  mf_route_open(context, pages->team, hop->count, ranks, pages->own, &hop->route);
  uint64_t *arrived = mf_route_send(context, &hop->route, keys, sizeof *keys, sizeof *keys);
  hop->count = hop->route.received;
  free(keys), free(ranks);
  return arrived;
}

/* The hop from the sites to the numbers of their cubes. The caller frees its places. */
static bool find_pools(mf_context *context, const mf_geometry *g, double side, mf_hop *hop) {
  uint64_t *keys = send_to_cubes(context, g, side, hop);
  uint64_t *spent = keys ? mf_duplicate(context, keys, hop->count, sizeof *keys) : NULL;
  int32_t *order = spent ? mf_sort_order(context, spent, hop->count) : NULL;
  hop->places = order ? mf_allocate(context, hop->count, sizeof *hop->places) : NULL;
  hop->merges = true;
  for (int64_t i = 0; hop->places && i < hop->count; ++i) {
    hop->room += i == 0 || keys[order[i]] != keys[order[i - 1]];
    hop->places[order[i]] = (int32_t)hop->room - 1;
  }
  free(keys), free(spent), free(order);
  return hop->places != NULL;
}

/* Makes the pools' centroids the sites. */
static bool place_pools(mf_context *context, const mf_geometry *fine, const mf_hop *hop,
                        mf_geometry *g) {
  const mf_pages *pages = mf_pages_of(fine);
  double *column = mf_allocate_sparse(context, fine->sites, sizeof *column);
  g->site = mf_allocate(context, hop->room, sizeof *g->site);
  g->tree =
      (mf_tree){(int32_t)hop->room, .source = mf_allocate(context, hop->room, sizeof(int32_t))};
  for (int32_t i = 0; g->tree.source && i < g->tree.count; ++i)
    g->tree.source[i] = i;
  for (int a = 0; a < 3 && !mf_failed(context); ++a) {
    for (int64_t k = 0; k < mf_own_count(pages, fine->sites); ++k) {
      double u[3];
      mf_site_coordinates(fine, mf_own_item(pages, k), u);
      column[mf_own_item(pages, k)] = u[a];
    }
    mf_carry(context, hop, 1, (mf_cargo){column, 1, .weights = fine->weights}, &g->tree.x[a], NULL);
  }
  free(column);
  return !mf_failed(context) && mf_plant_sites(context, g, hop->room);
}

static bool pool_values(mf_context *context, const mf_geometry *fine, const mf_hop *first,
                        mf_geometry *g, mf_channel *channels, int count) {
  const mf_hop hops[] = {*first, g->hops[0], g->hops[1]};
  for (int c = 0; c < count && !mf_failed(context); ++c) {
    double *values = channels[c].values;
    mf_carry(context, hops, 1 + g->hop_count, (mf_cargo){values, 1, .weights = fine->weights},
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
  mf_hop hop = {0};
  const bool ok =
      find_pools(context, fine, g->spacing, &hop) && place_pools(context, fine, &hop, g) &&
      pool_values(context, fine, &hop, g, channels, count) && mf_plan_geometry(context, g, fine);
  free(hop.places);
  mf_route_close(&hop.route);
  context->span = span;
  mf_geometry_destroy(ok ? fine : g);
  *geometry = ok ? g : fine;
  return ok;
}
