/* What the sites say about the sampling as a whole. */
#include "field/geometry/sites.h"

#include "base/moments.h"
#include "base/quantile.h"
#include "field/methods/method.h"
#include "search/neighbors.h"
#include "search/reach.h"

/* On a surface the nearest samples lie near a plane, and not near a line as in a drill hole. */
bool mf_find_sheet(mf_context *context, const mf_geometry *g) {
  enum { TRIED = 300, NEIGHBORS = 12 };
  if (g->is_lattice || g->frame.rank < 3)
    return false;
  const int count = g->sites < TRIED ? (int)g->sites : TRIED;
  double flatness[TRIED];
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, NEIGHBORS);
  for (int i = 0; i < count && !mf_failed(context); ++i) {
    flatness[i] = 0;
    if (!mf_owns_item(mf_pages_of(g), i * g->sites / count))
      continue;
    double centre[3], x[3], variances[3];
    mf_tree_point(&g->tree, (int32_t)(i * g->sites / count), centre);
    const mf_query query = mf_query_nearest(centre, NEIGHBORS, 0);
    MF_DISPATCH(context->isa, mf_find_nearest)(&g->tree, &query, &hits);
    mf_moments moments = {0};
    for (int k = 0; k < hits.count; ++k) {
      mf_tree_point(&g->tree, hits.index[k], x);
      mf_moments_add(&moments, 1, mf_minus(mf_vector_of(x), mf_vector_of(centre)));
    }
    mf_moments_normal(&moments, variances);
    flatness[i] = variances[1] > 0.02 * variances[2] ? variances[0] / variances[1] : 1;
  }
  mf_arena_free(arena);
  return mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, flatness, count) &&
         g->sites > 2 * NEIGHBORS && mf_quantile(flatness, count, 0.5) < 0.25;
}

static double find_spacing(mf_context *context, const mf_geometry *g) {
  enum { TRIED = 1001 };
  if (g->is_lattice || g->frame.rank == 0)
    return 1;
  double reaches[TRIED];
  for (int64_t i = 0; i < TRIED; ++i)
    reaches[i] = mf_owns_item(mf_pages_of(g), i * g->sites / TRIED)
                     ? g->tree.reach[i * g->sites / TRIED]
                     : 0;
  mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, reaches, TRIED);
  const double within = fmin(MF_REACH_NEIGHBORS, (double)g->sites - 1);
  return mf_quantile(reaches, TRIED, 0.5) *
         pow(mf_ball_volume(g->frame.rank) / within, 1.0 / g->frame.rank);
}

static double mean_weight(mf_context *context, const mf_positions *given, const mf_geometry *g) {
  double greatest = 0, total = 0;
  for (int64_t i = 0; i < given->count; ++i)
    greatest = g->site[i] < 0 ? greatest : mf_greater(greatest, given->weights[i]);
  greatest = mf_team_max(context, mf_team_of(g), greatest);
  mf_tally sum = 0;
  for (int64_t i = 0; i < given->count && greatest > 0; ++i)
    mf_tally_add(&sum, g->site[i] < 0 ? 0 : given->weights[i] / greatest);
  mf_finish_tallies(context, mf_team_of(g), &sum, 1, &total);
  return greatest * (total / (double)(g->samples - g->skipped));
}

bool mf_weigh_sites(mf_context *context, const mf_positions *given, mf_geometry *g) {
  g->spacing = find_spacing(context, g), g->usual_weight = 1;
  const int64_t used = g->samples - g->skipped;
  const bool averages = g->options.smoothing != MF_SMOOTHING_OFF || g->method->averages;
  if (!averages || (!given->weights && used == g->sites))
    return !mf_failed(context);
  const double mean = given->weights ? mean_weight(context, given, g) : 1;
  if (!mf_carry(context, g->hops, g->hop_count, (mf_cargo){.weights = given->weights}, NULL,
                &g->weights))
    return false;
  for (int64_t k = 0; k < mf_own_count(mf_pages_of(g), g->sites); ++k) {
    double *weight = &g->weights[mf_own_item(mf_pages_of(g), k)];
    *weight = fmax(*weight / mean, 1e-8);
  }
  g->usual_weight = (double)used / (double)g->sites;
  return true;
}
