#include "spectral/solvers/eigenproblem.h"

#include <lapacke.h>
#include <math.h>

static void add_entries(const mf_sparse *a, double scale, double *dense) {
  for (int64_t row = 0; row < a->size; ++row)
    for (int64_t k = a->starts[row]; k < a->starts[row + 1]; ++k)
      dense[row * a->size + a->columns[k]] += scale * a->values[k];
}

/* M v = theta (K + shift M) v: in this form, slivers do not spoil the low eigenvalues. */
bool mf_solve_densely(mf_context *context, const mf_eigenproblem *p) {
  const int64_t n = p->mass->size, work_size = 1 + 6 * n + 2 * n * n;
  if (!mf_require(context, work_size < INT32_MAX, MF_TOO_LARGE,
                  "%d eigenfunctions of %lld points are too many. Ask for at most a quarter as "
                  "many as there are points.",
                  p->count, (long long)n) ||
      !mf_fits_machine(context, 32.0 * (double)(n * n), "This many eigenfunctions"))
    return false;
  mf_arena *arena = NULL;
  double *a = mf_arena_take(context, &arena, n * n, sizeof *a);
  double *b = mf_arena_take(context, &arena, n * n, sizeof *b);
  double *work = mf_arena_take(context, &arena, work_size + n, sizeof *work), *thetas = NULL;
  int *integers = mf_arena_take(context, &arena, 3 + 5 * n, sizeof *integers);
  if (!mf_failed(context)) {
    add_entries(p->mass, 1, a);
    add_entries(p->stiffness, 1, b);
    add_entries(p->mass, p->shift, b);
    thetas = work + work_size;
    const int info =
        LAPACKE_dsygvd_work(LAPACK_COL_MAJOR, 1, 'V', 'U', (int)n, a, (int)n, b, (int)n, thetas,
                            work, (int)work_size, integers, (int)(3 + 5 * n));
    (void)mf_require(
        context, info == 0 && thetas[n - p->count] > 0, MF_NUMERICAL_FAILURE,
        "LAPACK could not resolve %d eigenfunctions (its status is %d). Ask for fewer.", p->count,
        info);
  }
  for (int j = 0; j < p->count && thetas && !mf_failed(context); ++j) {
    p->thetas[j] = thetas[n - 1 - j];
    for (int64_t i = 0; i < n; ++i)
      p->rows[i][j] = a[(n - 1 - j) * n + i] / sqrt(p->thetas[j]);
  }
  mf_arena_free(arena);
  return !mf_failed(context);
}
