#include "base/algebra/cholesky.h"

#include <cholmod.h>
#include <omp.h>

struct mf_cholesky {
  cholmod_common common;
  cholmod_factor *factor;
  cholmod_dense *solution, *work[2];
};

void mf_cholesky_destroy(mf_cholesky *c) {
  if (!c)
    return;
  cholmod_l_free_factor(&c->factor, &c->common);
  cholmod_l_free_dense(&c->solution, &c->common);
  cholmod_l_free_dense(&c->work[0], &c->common);
  cholmod_l_free_dense(&c->work[1], &c->common);
  cholmod_l_finish(&c->common);
  free(c);
}

/* To CHOLMOD, a matrix that is not positive definite is only worth a warning. */
static bool check(mf_context *context, const mf_cholesky *c) {
  const int status = c->common.status;
  return mf_require(
             context, status != CHOLMOD_OUT_OF_MEMORY && status != CHOLMOD_TOO_LARGE,
             MF_OUT_OF_MEMORY,
             "Out of memory while factoring a sparse matrix. Use fewer points, or free memory.") &&
         mf_require(context, status == CHOLMOD_OK, MF_NUMERICAL_FAILURE,
                    "A sparse matrix is singular to rounding (CHOLMOD's status is %d). Clean the "
                    "surface of its most extreme slivers.",
                    status);
}

static cholmod_sparse *upper_part(const mf_sparse *a, double shift, const mf_sparse *b,
                                  cholmod_common *common) {
  const size_t size = (size_t)a->size, entries = ((size_t)a->starts[a->size] + size) / 2;
  cholmod_sparse *upper =
      cholmod_l_allocate_sparse(size, size, entries, true, true, 1, CHOLMOD_REAL, common);
  for (int64_t row = 0, count = 0; upper && row < a->size; ++row) {
    int64_t other = b ? b->starts[row] : 0;
    for (int64_t k = a->starts[row]; k < a->starts[row + 1] && a->columns[k] <= row; ++k) {
      const bool shared = b && other < b->starts[row + 1] && b->columns[other] == a->columns[k];
      ((int64_t *)upper->i)[count] = a->columns[k];
      ((double *)upper->x)[count++] = a->values[k] + (shared ? shift * b->values[other++] : 0);
    }
    ((int64_t *)upper->p)[row + 1] = count;
  }
  return upper;
}

/* CHOLMOD asks for four threads whatever the limit is, so below that its loops get none. */
static void factorize(int threads, cholmod_sparse *upper, mf_cholesky *c) {
  if (!cholmod_l_change_factor(CHOLMOD_REAL, true, true, true, true, c->factor, &c->common))
    return;
  mf_prefer_huge_pages(c->factor->x, sizeof(double) * c->factor->xsize);
  const int levels = omp_get_max_active_levels();
  omp_set_max_active_levels(threads < 4 ? 0 : levels);
  cholmod_l_factorize(upper, c->factor, &c->common);
  omp_set_max_active_levels(levels);
}

mf_cholesky *mf_cholesky_create(mf_context *context, const mf_sparse *a, double shift,
                                const mf_sparse *b) {
  mf_cholesky *c = mf_allocate_zeroed(context, 1, sizeof *c);
  if (!c)
    return NULL;
  cholmod_l_start(&c->common);
  c->common.print = 0;
  c->common.supernodal = CHOLMOD_SUPERNODAL;
  /* METIS would give less fill, but it keeps global state and ends the process when memory is
   * short. */
  c->common.nmethods = 1;
  c->common.method[0].ordering = CHOLMOD_AMD;
  cholmod_sparse *upper = upper_part(a, shift, b, &c->common);
  if (check(context, c))
    c->factor = cholmod_l_analyze(upper, &c->common);
  if (check(context, c) && mf_progress(context, 0.2) &&
      mf_fits_machine(context, 8.0 * (double)c->factor->xsize, "The sparse factor"))
    factorize(mf_thread_count(context), upper, c);
  check(context, c);
  cholmod_l_free_sparse(&upper, &c->common);
  if (mf_progress(context, 1))
    return c;
  mf_cholesky_destroy(c);
  return NULL;
}

bool mf_cholesky_solve(mf_context *context, mf_cholesky *c, double *x) {
  const size_t n = c->factor->n;
  cholmod_dense right = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = x, .xtype = CHOLMOD_REAL};
  if (cholmod_l_solve2(CHOLMOD_A, c->factor, &right, NULL, &c->solution, NULL, &c->work[0],
                       &c->work[1], &c->common))
    memcpy(x, c->solution->x, n * sizeof *x);
  return check(context, c);
}

mf_supernodes mf_cholesky_supernodes(const mf_cholesky *c) {
  const cholmod_factor *l = c->factor;
  return (mf_supernodes){(int64_t)l->n, (int64_t)l->nsuper, l->Perm, l->super, l->pi, l->s, l->px,
                         l->x};
}
