/* With the stiffness K and the lumped mass M, the energy is f K f, or f K M^-1 K f (Eq. 2 and 3).
 */
#include "design/fields/design.h"

#include "base/algebra/cholesky.h"

#include <lapacke.h>

/* Cotangents of obtuse angles would break the maximum principle, and add extrema. */
static const mf_sparse *monotone_stiffness(mf_context *context, mf_designer *d) {
  mf_sparse *a = &d->monotone;
  if (a->values)
    return a;
  *a = d->l->stiffness;
  a->values = mf_arena_take(context, &d->arena, a->starts[a->size], sizeof(double));
  if (!a->values)
    return NULL;
  for (int32_t row = 0; row < a->size; ++row) {
    int64_t diagonal = a->starts[row];
    double sum = 0;
    for (int64_t k = a->starts[row]; k < a->starts[row + 1]; ++k)
      if (a->columns[k] == row)
        diagonal = k;
      else
        sum -= a->values[k] = mf_lesser(d->l->stiffness.values[k], -1e-6);
    a->values[diagonal] = sum;
  }
  return a;
}

bool mf_fill_monotonically(mf_context *context, mf_designer *d, double *values) {
  const mf_sparse *a = monotone_stiffness(context, d);
  return a && mf_fill_harmonically(context, d->l, a, values) >= 0;
}

/* (A + epsilon G) f = epsilon G b, where G is 1 at the constraints. It solves for f less the mean
 * of b, and all of a component without constraints is held at that. */
static void relax(mf_context *context, mf_designer *d, const mf_sparse *a, double *values) {
  const mf_constraint *first = d->constraints.items, *end = first + d->constraints.count;
  bool *is_held = mf_arena_take(context, &d->arena, d->l->component_count, sizeof *is_held);
  double mean = 0;
  for (const mf_constraint *c = first; is_held && c < end; ++c)
    is_held[d->l->components[c->site]] = true, mean += c->value / (double)d->constraints.count;
  for (int32_t site = 0; is_held && site < a->size; ++site)
    values[site] = d->places[site] || !is_held[d->l->components[site]];
  mf_sparse mask = {0};
  if (is_held && mf_sparse_diagonal(context, a->size, values, &mask) && d->epsilon == 0)
    d->epsilon = mf_find_corner(context, d, a, &mask);
  mf_cholesky *factor =
      mf_failed(context) ? NULL : mf_cholesky_create(context, a, d->epsilon, &mask);
  for (int32_t site = 0; site < a->size; ++site)
    values[site] = d->places[site] ? d->epsilon * (first[d->places[site] - 1].value - mean) : 0;
  if (factor && mf_cholesky_solve(context, factor, values))
    for (int32_t site = 0; site < a->size; ++site)
      values[site] += mean;
  mf_cholesky_destroy(factor);
  mf_sparse_free(&mask);
}

/* Adds the loads at the constraints from `first` on that bring the values there to theirs. */
static void add_loads(mf_context *context, mf_designer *d, mf_cholesky *factor, int64_t first,
                      double *x, double *values) {
  const mf_constraint *c = d->constraints.items + first;
  const int count = (int)(d->constraints.count - first);
  const size_t bytes = sizeof *x * (size_t)mf_size_of(d->l);
  double *loads = mf_arena_take(context, &d->arena, count + 1, sizeof(double) * (size_t)count);
  for (int64_t j = 0; loads && j < count && !mf_failed(context); ++j) {
    ((double *)memset(x, 0, bytes))[c[j].site] = 1;
    mf_cholesky_solve(context, factor, x);
    for (int i = 0; i < count; ++i)
      loads[(j + 1) * count + i] = x[c[i].site];
    loads[j] = c[j].value - values[c[j].site];
  }
  if (!loads || mf_failed(context) ||
      !mf_require(context,
                  LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', count, 1, loads + count, count, loads,
                                     count) == 0,
                  MF_NUMERICAL_FAILURE, "The saddles' system is singular. Use another method."))
    return;
  memset(x, 0, bytes);
  for (int j = 0; j < count; ++j)
    x[c[j].site] = loads[j];
  if (mf_cholesky_solve(context, factor, x))
    for (int32_t site = 0; site < mf_size_of(d->l); ++site)
      values[site] = d->places[site] ? d->constraints.items[d->places[site] - 1].value
                                     : values[site] + x[site];
}

bool mf_solve_with_loads(mf_context *context, mf_designer *d, double *values) {
  static const double HELD = 1e30; /* on the diagonal, fixes a value to rounding */
  const int32_t size = mf_size_of(d->l);
  const int64_t extrema = d->constraints.count;
  double *x = mf_arena_take(context, &d->arena, size, sizeof *x);
  mf_sparse mask = {0};
  for (int32_t site = 0; x && site < size; ++site) {
    x[site] = d->places[site] > 0;
    values[site] = d->places[site] ? HELD * d->constraints.items[d->places[site] - 1].value : 0;
  }
  const mf_sparse *a = monotone_stiffness(context, d);
  mf_cholesky *factor = a && x && mf_sparse_diagonal(context, size, x, &mask)
                            ? mf_cholesky_create(context, a, HELD, &mask)
                            : NULL;
  if (factor && mf_cholesky_solve(context, factor, values) &&
      mf_constrain_saddles(context, values, d))
    add_loads(context, d, factor, extrema, x, values);
  mf_cholesky_destroy(factor);
  mf_sparse_free(&mask);
  return !mf_failed(context);
}

bool mf_solve_on_mesh(mf_context *context, mf_designer *d, bool is_exact, double *values) {
  const mf_sparse *a = &d->l->stiffness;
  mf_sparse squared = {0};
  if (d->method == MF_DESIGN_HARMONIC)
    a = monotone_stiffness(context, d);
  else if (mf_sparse_square(context, a, d->l->areas, &squared))
    a = &squared;
  for (int32_t site = 0; site < mf_size_of(d->l); ++site)
    values[site] = d->places[site] ? d->constraints.items[d->places[site] - 1].value : NAN;
  if (!mf_failed(context) && is_exact)
    mf_fill_harmonically(context, d->l, a, values);
  else if (!mf_failed(context))
    relax(context, d, a, values);
  mf_sparse_free(&squared);
  return !mf_failed(context);
}
