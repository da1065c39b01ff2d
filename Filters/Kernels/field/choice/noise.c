#include "field/choice/noise.h"

#include "base/containers/quantile.h"
#include "field/systems/regression.h"

enum { SPARE = 4, MOST_TERMS = 10, PLACES = 4096 };

/* The sum of the squared misfits of the hits, and its degrees of freedom. */
static double scatter_of(const mf_geometry *g, const mf_monomial *list, int terms,
                         const mf_hits *hits, const double *values, int *freedom) {
  double rows[(MOST_TERMS + SPARE) * MOST_TERMS], weights[MOST_TERMS + SPARE], c[MOST_TERMS] = {0},
                                                                               sum = 0;
  const int32_t first = hits->index[0];
  for (int i = 0; i < hits->count; ++i) {
    double u[3];
    for (int a = 0; a < 3; ++a)
      u[a] = (g->tree.x[a][hits->index[i]] - g->tree.x[a][first]) / g->tree.neighbor_radius[first];
    mf_take_monomials(list, terms, u, rows + i * terms);
    weights[i] = mf_weight_of(g, hits->index[i]);
    for (int t = 0; t < terms; ++t)
      c[t] += weights[i] * rows[i * terms + t] * values[hits->index[i]];
  }
  mf_regression r;
  mf_regression_factor(hits->count, terms, rows, weights, &r);
  mf_regression_solve(&r, c, 1);
  for (int i = 0; i < hits->count; ++i) {
    double misfit = values[hits->index[i]];
    for (int t = 0; t < terms; ++t)
      misfit -= c[t] * rows[i * terms + t];
    sum += weights[i] * misfit * misfit;
  }
  *freedom = hits->count - r.kept;
  return sum;
}

double mf_estimate_noise(mf_context *context, const mf_geometry *g, const double *values,
                         bool robust) {
  int degree = 2;
  while (degree > 0 && mf_term_count(g->frame.rank, degree) + SPARE > g->sites)
    --degree;
  const int terms = mf_term_count(g->frame.rank, degree),
            count = g->sites < PLACES ? (int)g->sites : PLACES;
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, terms + SPARE);
  double *variances = mf_arena_take(context, &arena, count, sizeof *variances), mean = 0;
  mf_monomial list[MF_MAX_TERMS];
  mf_list_monomials(g->frame.rank, list);
  for (int i = 0; g->sites > 1 && i < count && !mf_failed(context); ++i) {
    double centre[3];
    int freedom = 0;
    mf_tree_point(&g->tree, (int32_t)(i * g->sites / count), centre);
    const mf_query query = mf_query_off_ties(centre, terms + SPARE, 0);
    MF_DISPATCH(context->isa, mf_find_nearest)(&g->tree, &query, &hits);
    variances[i] = scatter_of(g, list, terms, &hits, values, &freedom) / freedom;
    mean += variances[i] / count;
  }
  /* A fifth of the means of 4 squared normal numbers are below 0.412. */
  if (robust && !mf_failed(context))
    mean = fmin(mean, mf_quantile(variances, count, 0.2) / 0.412);
  mf_arena_free(arena);
  return sqrt(mean);
}
