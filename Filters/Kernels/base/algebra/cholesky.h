/* Sparse Cholesky factors, by CHOLMOD. */
#ifndef MF_BASE_ALGEBRA_CHOLESKY_H
#define MF_BASE_ALGEBRA_CHOLESKY_H

#include "base/algebra/sparse.h"

/* For one thread at a time. */
typedef struct mf_cholesky mf_cholesky;

/* Of A + shift B, where B may be null, and has no entry that A lacks. Null after a failure. */
mf_cholesky *mf_cholesky_create(mf_context *context, const mf_sparse *a, double shift,
                                const mf_sparse *b);
void mf_cholesky_destroy(mf_cholesky *cholesky);

/* Overwrites the right side with the solution. */
bool mf_cholesky_solve(mf_context *context, mf_cholesky *cholesky, double *x);

/* The factor L of P A P^T = L L^T. Supernode s has the columns from firsts[s] on, as a dense block
 * at values + blocks[s], whose rows are listed from rows + lists[s] on. */
typedef struct {
  int64_t size, count;
  const int64_t *order, *firsts, *lists, *rows, *blocks;
  const double *values;
} mf_supernodes;

mf_supernodes mf_cholesky_supernodes(const mf_cholesky *cholesky);

#endif
