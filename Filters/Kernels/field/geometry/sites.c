/* What the sites say about the sampling as a whole. */
#include "field/geometry/sites.h"

#include "base/algebra/moments.h"
#include "base/containers/quantile.h"
#include "base/ties.h"
#include "field/geometry/method.h"
#include "field/geometry/ranks.h"
#include "search/metric_search.h"
#include "search/neighbors.h"
#include "search/radii/radii.h"

enum { SHAPE_NEIGHBORS = 12, LINE_NEIGHBORS = 5 };

/* The median variances of the nearest sites, each over the next greater. Along a line the first
 * counts as 1. */
typedef struct {
  double flatness, thinness;
} local_shape;

static local_shape shape_at(mf_isa isa, const mf_tree *tree, int32_t site, int neighbors,
                            mf_hits *hits) {
  const mf_vector centre = mf_tree_vector(tree, site);
  const mf_query query = mf_query_nearest(MF_TRIPLE(centre), neighbors, 0);
  MF_DISPATCH(isa, mf_find_nearest)(tree, &query, hits);
  mf_moments moments = {0};
  for (int k = 0; k < hits->count; ++k)
    mf_moments_add(&moments, 1, mf_minus(mf_tree_vector(tree, hits->index[k]), centre));
  double variances[3];
  mf_moments_normal(&moments, variances);
  return (local_shape){variances[1] > 0.02 * variances[2] ? variances[0] / variances[1] : 1,
                       variances[1] / variances[2]};
}

static local_shape find_shape(mf_context *context, const mf_geometry *g, int neighbors) {
  enum { TRIED = 300 };
  const int count = g->sites < TRIED ? (int)g->sites : TRIED;
  double ratios[2][TRIED] = {{0}};
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, neighbors);
  for (int i = 0; i < count && !mf_failed(context); ++i)
    if (mf_owns_site(g, i * g->sites / count)) {
      const local_shape shape =
          shape_at(context->isa, &g->tree, (int32_t)(i * g->sites / count), neighbors, &hits);
      ratios[0][i] = shape.flatness, ratios[1][i] = shape.thinness;
    }
  mf_arena_free(arena);
  if (!mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, (double *)ratios, 2LL * TRIED))
    return (local_shape){1, 1};
  return (local_shape){mf_quantile(ratios[0], count, 0.5), mf_quantile(ratios[1], count, 0.5)};
}

/* The most flatness of a surface, and the most thinness of a line. */
static const double SHEET = 0.25, LINE = MF_OFF_TIES(0.05);

/* On a surface the nearest samples lie near a plane, and not near a line as in a drill hole. */
bool mf_find_sheet(mf_context *context, const mf_geometry *g) {
  return !g->is_lattice && g->frame.rank == 3 && g->sites > 2 * SHAPE_NEIGHBORS &&
         find_shape(context, g, SHAPE_NEIGHBORS).flatness < SHEET;
}

int mf_find_local_dimension(mf_context *context, const mf_geometry *g) {
  if (g->frame.rank < 2 || g->sites <= 2 * SHAPE_NEIGHBORS)
    return g->frame.rank;
  const local_shape shape = find_shape(context, g, SHAPE_NEIGHBORS);
  if (shape.thinness < LINE || shape.flatness >= SHEET)
    return shape.thinness < LINE ? 1 : g->frame.rank;
  /* Two wells lie in a plane too. The very nearest sites tell them from a surface. */
  return g->frame.rank == 3 && find_shape(context, g, LINE_NEIGHBORS).thinness < LINE ? 1 : 2;
}

double mf_roundness(const mf_geometry *g, const int32_t *sites, int count) {
  const int rank = g->frame.rank;
  mf_vector mean = {0};
  mf_matrix covariance = {0};
  for (int i = 0; i < count; ++i)
    mean = mf_along(mean, 1.0 / count, mf_tree_vector(&g->tree, sites[i]));
  for (int i = 0; i < count; ++i)
    mf_add_outer(&covariance, 1, mf_minus(mf_tree_vector(&g->tree, sites[i]), mean));
  const double trace = covariance.at[0][0] + covariance.at[1][1] + covariance.at[2][2];
  return pow(fabs(mf_determinant(rank, mf_scaled(rank, rank / trace, covariance))), 1.0 / rank);
}

static double find_spacing(mf_context *context, const mf_geometry *g) {
  enum { TRIED = 1001 };
  if (g->is_lattice || g->frame.rank == 0)
    return 1;
  double radii[TRIED];
  for (int64_t i = 0; i < TRIED; ++i)
    radii[i] =
        mf_owns_site(g, i * g->sites / TRIED) ? g->tree.neighbor_radius[i * g->sites / TRIED] : 0;
  mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, radii, TRIED);
  const double within = fmin(MF_RADIUS_NEIGHBORS, (double)g->sites - 1);
  return mf_quantile(radii, TRIED, 0.5) *
         pow(mf_ball_volume(g->frame.rank) / within, 1.0 / g->frame.rank);
}

static double mean_weight(mf_context *context, const mf_positions *given, const mf_geometry *g) {
  double greatest = 0, total = 0;
  for (int64_t i = 0; i < given->count; ++i)
    greatest = g->site[i] < 0 ? greatest : mf_greater(greatest, given->weights[i]);
  greatest = mf_team_max(context, mf_team_of(g), greatest);
  mf_fixed_sum sum = 0;
  for (int64_t i = 0; i < given->count && greatest > 0; ++i)
    mf_fixed_sum_add(&sum, g->site[i] < 0 ? 0 : given->weights[i] / greatest);
  mf_reduce_fixed_sums(context, mf_team_of(g), &sum, 1, &total);
  return greatest * (total / (double)(g->samples - g->skipped));
}

bool mf_weigh_sites(mf_context *context, const mf_positions *given, mf_geometry *g) {
  g->spacing = find_spacing(context, g), g->usual_weight = 1;
  const int64_t used = g->samples - g->skipped;
  const bool averages = g->options.smoothing != MF_SMOOTHING_OFF || g->method->averages;
  if (!averages || (!given->weights && used == g->sites))
    return !mf_failed(context);
  const double mean = given->weights ? mean_weight(context, given, g) : 1;
  if (!mf_move_to_sites(context, g, (mf_payload){.weights = given->weights}, NULL, &g->weights))
    return false;
  for (int64_t k = 0; k < mf_own_site_count(g); ++k) {
    double *weight = &g->weights[mf_own_site(g, k)];
    *weight = fmax(*weight / mean, 1e-8);
  }
  g->usual_weight = (double)used / (double)g->sites;
  return true;
}
