#include "surface/laplacian/laplacian.h"

#include "base/algebra/cholesky.h"

static void solve_free(mf_context *context, const mf_sparse *a, int32_t count, const int32_t *rows,
                       const int32_t *place, double *values) {
  mf_sparse part = {0};
  double *right = mf_allocate(context, count, sizeof *right);
  mf_cholesky *factor = right && mf_sparse_part(context, a, count, rows, place, &part)
                            ? mf_cholesky_create(context, &part, 0, NULL)
                            : NULL;
  for (int32_t i = 0; factor && i < count; ++i)
    right[i] = -mf_sparse_row(a, rows[i], values, 1);
  if (factor && mf_cholesky_solve(context, factor, right))
    for (int32_t i = 0; i < count; ++i)
      values[rows[i]] += right[i];
  mf_cholesky_destroy(factor);
  mf_sparse_free(&part);
  free(right);
}

int64_t mf_fill_harmonically(mf_context *context, const mf_laplacian *l, const mf_sparse *a,
                             double *values) {
  mf_arena *arena = NULL;
  bool *is_fixed = mf_arena_take(context, &arena, l->component_count, sizeof *is_fixed);
  int32_t *rows = mf_arena_take(context, &arena, a->size, sizeof *rows), count = 0;
  int32_t *place = mf_arena_take(context, &arena, a->size, sizeof *place);
  int64_t known = 0, adrift = 0;
  double mean = 0;
  for (int32_t site = 0; site < a->size && !mf_failed(context); ++site)
    if (!isnan(values[site]))
      is_fixed[l->components[site]] = true, mean += (values[site] - mean) / (double)++known;
  for (int32_t site = 0; site < a->size && !mf_failed(context); ++site) {
    const bool is_free = isnan(values[site]) && is_fixed[l->components[site]];
    adrift += !is_fixed[l->components[site]];
    place[site] = is_free ? count : -1;
    if (is_free)
      rows[count++] = site;
    values[site] = isnan(values[site]) ? mean : values[site];
  }
  if (count > 0)
    solve_free(context, a, count, rows, place, values);
  mf_arena_free(arena);
  return mf_failed(context) ? -1 : adrift;
}
