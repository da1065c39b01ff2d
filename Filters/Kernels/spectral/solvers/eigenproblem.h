/* K v = lambda M v on one connected surface. All solvers seek the greatest theta = 1 / (lambda +
 * shift), which are the eigenvalues of (K + shift M)^-1 M. */
#ifndef MF_SPECTRAL_SOLVERS_EIGENPROBLEM_H
#define MF_SPECTRAL_SOLVERS_EIGENPROBLEM_H

#include "base/algebra/cholesky.h"

/* The residual of an eigenvector of that operator, as a share of theta. */
#define MF_EIGEN_TOLERANCE 1e-11

typedef struct {
  const mf_sparse *stiffness, *mass;
  double shift;
  mf_cholesky *factor; /* for the iterative solvers */

  /* The results, the least lambda first, and orthonormal in M. */
  int count;
  double *thetas;
  double **rows; /* for each row, its entries of all the vectors */
} mf_eigenproblem;

bool mf_solve_densely(mf_context *context, const mf_eigenproblem *problem);
bool mf_solve_by_arpack(mf_context *context, const mf_eigenproblem *problem);
/* False without a failure if it has not converged within its memory. */
bool mf_solve_by_blocks(mf_context *context, const mf_eigenproblem *problem);

/* Lanczos finds only as many copies of a repeated eigenvalue as it has starting vectors. This looks
 * for more, at right angles to the results, and takes them in. */
bool mf_add_missed_copies(mf_context *context, const mf_eigenproblem *problem);

#endif
