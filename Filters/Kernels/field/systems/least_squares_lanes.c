/* Least squares over the functions that the interpolant at the centres is made of: the kept
 * monomials, and for each free centre its kernel less the pivots' share (a column of Z).
 * Modified Gram-Schmidt gives Q in system->design and R in system->upper. */
#include "base/lanes.h"
#include "field/systems/system.h"

#include <string.h>

static void fill_monomial(const mf_stencil *stencil, int term, double *column) {
  for (int i = 0; i < stencil->count; i += MF_LANES) {
    mf_vec value = mf_splat(1);
    for (int a = 0; a < 3; ++a)
      for (int power = 0; power < stencil->monomials[term].exponent[a]; ++power)
        value *= mf_load(stencil->x[a] + i);
    mf_store(column + i, value);
  }
}

/* Takes the first `columns` columns of Q out of v, and writes how much of each there was. */
static void project_out(const mf_system *s, int count, int columns, double *v, double *amounts) {
  for (int i = mf_floor_lanes(count); i < mf_padded(count); i += MF_LANES)
    mf_store(v + i, mf_keep(mf_count_from(i) < (double)count, mf_load(v + i)));
  for (int k = 0; k < columns; ++k) {
    const double *q = s->design + (ptrdiff_t)k * mf_padded(count);
    amounts[k] = mf_dot(q, v, 0, count);
    mf_add_multiple(v, -amounts[k], q, 0, count);
  }
}

void MF_TUNED(mf_least_squares_factor)(mf_system *s, const mf_stencil *stencil, mf_basis basis) {
  MF_TUNED(mf_choose_pivots)(s, stencil, basis);
  const int count = stencil->count;
  s->size = s->least_pivot = 1;
  const ptrdiff_t rows = mf_padded(count);
  for (int p = 0; p < s->pivots; ++p)
    MF_TUNED(mf_kernel_row)
  (&s->radial, stencil->x, s->order[s->free + p], 0, count, s->pivot_rows + p * rows);

  for (int j = 0; j < stencil->centres; ++j) {
    double *column = s->design + j * rows;
    if (j < s->pivots)
      fill_monomial(stencil, s->term_of[j], column);
    else
      MF_TUNED(mf_kernel_row)(&s->radial, stencil->x, s->order[j - s->pivots], 0, count, column);
    project_out(s, count, 0, column, NULL);
    const double before = mf_dot(column, column, 0, count);
    for (int p = 0; j >= s->pivots && p < s->pivots; ++p)
      mf_add_multiple(column, -s->lagrange[p][j - s->pivots], s->pivot_rows + p * rows, 0, count);
    project_out(s, count, j, column, s->upper + (ptrdiff_t)j * s->stride);
    const double after = mf_dot(column, column, 0, count);
    s->least_pivot = mf_lesser(s->least_pivot, sqrt(after / before));
    s->inverse_pivot[j] = after > 1e-22 * before ? 1 / sqrt(after) : 0;
    for (int i = 0; i < count; i += MF_LANES)
      mf_store(column + i, s->inverse_pivot[j] * mf_load(column + i));
  }
}

void MF_TUNED(mf_least_squares_solve)(mf_system *s, const mf_stencil *stencil, const double *f,
                                      double *coefficients) {
  const int centres = stencil->centres;
  double *y = s->lambda;
  memcpy(s->vector, f, sizeof(double) * (size_t)stencil->count);
  project_out(s, stencil->count, centres, s->vector, y);
  for (int j = centres - 1; j >= 0; --j) {
    y[j] *= s->inverse_pivot[j];
    for (int k = 0; k < j; ++k)
      y[k] -= y[j] * s->upper[(ptrdiff_t)j * s->stride + k];
  }
  memset(coefficients, 0, sizeof(double) * (size_t)(centres + s->terms));
  for (int i = 0; i < s->free; ++i)
    coefficients[s->order[i]] = y[s->pivots + i];
  for (int p = 0; p < s->pivots; ++p) {
    coefficients[centres + s->term_of[p]] = y[p];
    for (int i = 0; i < s->free; ++i)
      coefficients[s->order[s->free + p]] -= s->lagrange[p][i] * y[s->pivots + i];
  }
}
