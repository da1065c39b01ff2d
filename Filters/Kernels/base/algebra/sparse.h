/* Symmetric sparse matrices, with both triangles stored and each row in the order of its columns.
 */
#ifndef MF_BASE_ALGEBRA_SPARSE_H
#define MF_BASE_ALGEBRA_SPARSE_H

#include "base/containers/list.h"

typedef struct {
  int32_t size;
  int64_t *starts;
  int32_t *columns;
  double *values;
} mf_sparse;

typedef struct {
  int32_t ends[2];
  double weight;
} mf_link;

typedef MF_LIST(mf_link) mf_links;

void mf_sparse_free(mf_sparse *matrix);

/* Each link adds its weight to the diagonal at both ends, and `sign` times that between them. */
bool mf_sparse_of_links(mf_context *context, int32_t size, const mf_links *links, double sign,
                        mf_sparse *matrix);
bool mf_sparse_diagonal(mf_context *context, int32_t size, const double *values, mf_sparse *matrix);

/* A D^-1 A, for a diagonal D. */
bool mf_sparse_square(mf_context *context, const mf_sparse *a, const double *divisors,
                      mf_sparse *square);

/* The listed rows, which ascend, and the same columns. place[column] is its place in the list, or
 * negative if it is not there. */
bool mf_sparse_part(mf_context *context, const mf_sparse *whole, int32_t count, const int32_t *rows,
                    const int32_t *place, mf_sparse *part);

/* One entry of A x, where the entries of x are `stride` apart. */
static inline double mf_sparse_row(const mf_sparse *a, int64_t row, const double *x,
                                   int64_t stride) {
  double sum = 0;
  for (int64_t k = a->starts[row]; k < a->starts[row + 1]; ++k)
    sum += a->values[k] * x[a->columns[k] * stride];
  return sum;
}

static inline void mf_sparse_multiply(const mf_sparse *a, const double *x, double *y) {
  for (int32_t row = 0; row < a->size; ++row)
    y[row] = mf_sparse_row(a, row, x, 1);
}

#endif
