/* Linear algebra on tiny matrices, for parallel loops, where LAPACK's threads would fight ours. */
#ifndef MF_BASE_ALGEBRA_SMALL_H
#define MF_BASE_ALGEBRA_SMALL_H

#include "base/algebra/vector.h"

/* Solves normal equations of n terms, given as their upper part with the right side in column n.
 * The rows, `stride` apart, are overwritten. A term that they do not fix is 0. */
static inline void mf_solve_normal_equations(int n, int stride, double *rows, double *solution) {
  for (int i = 0; i < n; ++i) {
    const double *pivot = rows + i * stride;
    const double inverse = solution[i] = pivot[i] > 0 ? 1 / pivot[i] : 0;
    for (int k = i + 1; k < n; ++k)
      for (int j = k; j <= n; ++j)
        rows[k * stride + j] -= pivot[k] * inverse * pivot[j];
  }
  for (int i = n - 1; i >= 0; --i) {
    double sum = rows[i * stride + n];
    for (int j = i + 1; j < n; ++j)
      sum -= rows[i * stride + j] * solution[j];
    solution[i] *= sum;
  }
}

/* The product of a matrix, given by its rows, and a vector. */
static inline mf_vector mf_apply(const mf_vector rows[3], mf_vector v) {
  return (mf_vector){mf_inner(rows[0], v), mf_inner(rows[1], v), mf_inner(rows[2], v)};
}

/* The product of the matrix's transpose and a vector. */
static inline mf_vector mf_combine(const mf_vector rows[3], mf_vector v) {
  return mf_along(mf_along(mf_times(v.x, rows[0]), v.y, rows[1]), v.z, rows[2]);
}

typedef struct {
  double values[3]; /* the least first */
  mf_vector vectors[3];
} mf_eigensystem;

/* Of the leading n x n part of a symmetric matrix. The rest of the result is 0. */
mf_eigensystem mf_eigensystem_of(int n, const mf_vector rows[3]);

#endif
