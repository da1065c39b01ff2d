/* The steps to the nearest site in each direction all get the same length. */
#include "field/sampling/local_metric.h"

#include "base/ties.h"
#include "field/sampling/holdouts.h"

enum { MOST_STEPS = 12 };

/* The least eigenvalue of a covariance, as a share of the greatest. */
static const double THINNEST = 1e-12;
/* A direction has no step if the squared cosines of the steps with it add up to less. */
static const double UNSPANNED = MF_OFF_TIES(0.3);
/* In neighbour radii: no step is too long within this. */
static const double ALWAYS_NEAR = MF_OFF_TIES_10(4);

static mf_matrix spread_of_steps(int rank, const mf_metric_search *s) {
  const double longest = s->distance[s->count - 1];
  mf_matrix steps = {0}, directions = {0};
  for (int i = 0; i < s->count; ++i) {
    mf_add_outer(&steps, 1, s->offset[i]);
    mf_add_outer(&directions, 1, mf_unit(s->offset[i]));
  }
  const mf_eigensystem e = mf_eigensystem_of_matrix(rank, directions);
  for (int k = 0; k < rank && e.values[k] < UNSPANNED; ++k)
    mf_add_outer(&steps, 2 * longest * longest, e.vectors[k]);
  return steps;
}

mf_local_metric mf_local_metric_at(const mf_geometry *g, int32_t site, double limit,
                                   mf_metric_search *s) {
  const mf_tuning *tuning = &g->options.tuning;
  const int rank = g->frame.rank;
  mf_local_metric local = {.map = mf_identity()};
  const mf_metric_query query = {mf_tree_vector(&g->tree, site),
                                 local.map,
                                 MOST_STEPS,
                                 .limit = fmax(limit, ALWAYS_NEAR * g->tree.neighbor_radius[site]),
                                 .hole = mf_holdout_alone(site).radius,
                                 .cone = tuning->cone};
  local.is_complete = mf_search_in_metric(&g->tree, &query, s);
  if (!local.is_complete || s->count == 0)
    return local;
  local.longest = s->distance[s->count - 1];
  const mf_matrix steps = spread_of_steps(rank, s);
  local.is_stretched = mf_eigenvalue_ratio(rank, steps) > pow(tuning->least_stretch, 2);
  if (local.is_stretched)
    local.map = mf_unimodular(rank, mf_power(rank, steps, -0.5, THINNEST));
  return local;
}
