#include "field/sampling/probes.h"

#include "field/geometry/ranks.h"
#include "search/metric_search.h"
#include "search/neighbors.h"

bool mf_locate_sites(mf_context *context, const mf_geometry *g, int count, mf_site_probe *probes) {
  for (int i = 0; i < count; ++i) {
    const int32_t site = (int32_t)probes[i].site;
    probes[i] =
        mf_owns_site(g, site)
            ? (mf_site_probe){mf_tree_vector(&g->tree, site), site, 0, mf_footprint_radii(g)[site],
                              mf_footprint_radii(g)[site] < g->tree.neighbor_radius[site]}
            : (mf_site_probe){0};
  }
  return mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, (double *)probes,
                   count * (int64_t)(sizeof *probes / sizeof(double)));
}

/* Each rank searches the sites that it holds, and the nearest of all their finds counts. */
bool mf_find_nearest_sites(mf_context *context, const mf_geometry *g, int count,
                           mf_site_probe *probes) {
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, 1);
  double *best = mf_arena_take(context, &arena, count, sizeof *best);
  mf_site_probe *found = mf_arena_take(context, &arena, count, sizeof *found);
  for (int i = 0; i < count && !mf_failed(context); ++i) {
    const mf_query query = mf_query_off_ties(MF_TRIPLE(probes[i].position), 1, 0);
    const double distance2 = MF_DISPATCH(context->isa, mf_find_nearest)(&g->tree, &query, &hits);
    found[i].distance = best[i] = hits.count ? -distance2 : -INFINITY;
    found[i].site = hits.count ? hits.index[0] : 0;
  }
  mf_reduce(context, mf_team_of(g), MF_REDUCE_MAX, best, count);
  for (int i = 0; i < count && !mf_failed(context); ++i)
    best[i] = found[i].distance == best[i] ? found[i].site : 0;
  mf_reduce(context, mf_team_of(g), MF_REDUCE_MAX, best, count);
  for (int i = 0; i < count && !mf_failed(context); ++i)
    found[i].site = best[i];
  if (!mf_failed(context) && mf_locate_sites(context, g, count, found))
    for (int i = 0; i < count; ++i)
      probes[i] = (mf_site_probe){probes[i].position, found[i].site,
                                  mf_distance(probes[i].position, found[i].position),
                                  found[i].radius, found[i].is_remote};
  mf_arena_free(arena);
  return !mf_failed(context);
}
