/* 3 x 3 matrices, by value. */
#ifndef MF_BASE_ALGEBRA_MATRIX_H
#define MF_BASE_ALGEBRA_MATRIX_H

#include "base/algebra/small.h"

#include <stdbool.h>

typedef struct {
  double at[3][3];
} mf_matrix;

static inline mf_matrix mf_diagonal(double x, double y, double z) {
  return (mf_matrix){{{x, 0, 0}, {0, y, 0}, {0, 0, z}}};
}

static inline mf_matrix mf_identity(void) { return mf_diagonal(1, 1, 1); }

static inline bool mf_matrix_equal(const mf_matrix *p, const mf_matrix *q) {
  bool equal = true;
  for (int i = 0; i < 9; ++i)
    equal &= p->at[i / 3][i % 3] == q->at[i / 3][i % 3];
  return equal;
}

static inline mf_vector mf_map(const mf_matrix *m, mf_vector v) {
  return (mf_vector){mf_inner(mf_vector_of(m->at[0]), v), mf_inner(mf_vector_of(m->at[1]), v),
                     mf_inner(mf_vector_of(m->at[2]), v)};
}

/* m += weight v v^T */
static inline void mf_add_outer(mf_matrix *m, double weight, mf_vector v) {
  const double x[3] = {v.x, v.y, v.z};
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < 3; ++b)
      m->at[a][b] += weight * x[a] * x[b];
}

mf_matrix mf_product(mf_matrix left, mf_matrix right);
mf_matrix mf_transpose(mf_matrix m);
mf_matrix mf_inverse(mf_matrix m);

/* The functions below work on the leading n x n part, and fill the rest from the identity. */
mf_matrix mf_scaled(int n, double factor, mf_matrix m);
double mf_determinant(int n, mf_matrix m);
mf_eigensystem mf_eigensystem_of_matrix(int n, mf_matrix m);
/* Of a symmetric matrix, whose eigenvalues are first raised to `least` times the greatest. */
mf_matrix mf_power(int n, mf_matrix m, double exponent, double least);
/* The greatest eigenvalue of a symmetric matrix over its least. */
double mf_eigenvalue_ratio(int n, mf_matrix m);

/* The matrix, scaled to a determinant of 1, so that it preserves volumes. */
static inline mf_matrix mf_unimodular(int n, mf_matrix m) {
  return mf_scaled(n, pow(fabs(mf_determinant(n, m)), -1.0 / n), m);
}

#endif
