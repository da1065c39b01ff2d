#include "field/systems/radial_lanes.h"
#include "field/systems/system.h"

#include <float.h>
#include <string.h>

MF_INLINE void kernel_row(mf_kernel kernel, const mf_radial *shared, double *const x[3], int centre,
                          int begin, int end, double *row) {
  const mf_radial radial = *shared;
  const double *u = x[0], *v = x[1], *w = x[2];
  const double u0 = u[centre], v0 = v[centre], w0 = w[centre];
  for (int i = mf_floor_lanes(begin); i < end; i += MF_LANES) {
    const mf_vec du = mf_load(u + i) - u0, dv = mf_load(v + i) - v0, dw = mf_load(w + i) - w0;
    mf_store(row + i, mf_radial_at(kernel, &radial, du * du + dv * dv + dw * dw).value);
  }
}

void MF_TUNED(mf_kernel_row)(const mf_radial *radial, double *const x[3], int centre, int begin,
                             int end, double *row) {
  MF_WITH_KERNEL(radial->kernel, kernel_row, radial, x, centre, begin, end, row)
}

/* Fills `upper` with A_ff, in whole blocks of four rows from their diagonal on. All distances come
 * first, since the processor overlaps two short chains of steps better than one long one. */
MF_INLINE void fill_upper(mf_kernel kernel, const mf_system *s) {
  const mf_radial radial = s->radial;
  const double *u = s->x[0], *v = s->x[1], *w = s->x[2];
  double *upper = s->upper;
  const ptrdiff_t stride = s->stride;
  const int free = s->free;
  for (int first = 0; first < free; first += 4)
    for (int i = mf_floor_lanes(first); i < free; i += MF_LANES)
      MF_UNROLLED_FOR (int k = 0; k < 4; ++k) {
        const mf_vec du = mf_load(u + i) - u[first + k], dv = mf_load(v + i) - v[first + k],
                     dw = mf_load(w + i) - w[first + k];
        mf_store(upper + (first + k) * stride + i, du * du + dv * dv + dw * dw);
      }
  for (int first = 0; first < free; first += 4)
    for (int i = mf_floor_lanes(first); i < free; i += MF_LANES)
      MF_UNROLLED_FOR (int k = 0; k < 4; ++k) {
        double *entry = upper + (first + k) * stride + i;
        mf_store(entry, mf_radial_at(kernel, &radial, mf_load(entry)).value);
      }
}

/* A product that is subtracted from four rows: row k loses sum_d left[d][k] right[d]. */
typedef struct {
  const double *left, *right;
  int depth;
} product;

MF_INLINE void update_tile(int width, double *rows, ptrdiff_t stride, int i,
                           const product *products, int count) {
  mf_vec sum[4][3];
  MF_UNROLLED_FOR (int k = 0; k < 4; ++k)
    MF_UNROLLED_FOR (int v = 0; v < width; ++v)
      sum[k][v] = mf_load(rows + k * stride + i + v * MF_LANES);
  for (int p = 0; p < count; ++p) {
    const double *left = products[p].left, *right = products[p].right + i;
    for (int d = 0; d < products[p].depth; ++d, left += stride, right += stride)
      MF_UNROLLED_FOR (int k = 0; k < 4; ++k)
        MF_UNROLLED_FOR (int v = 0; v < width; ++v)
          sum[k][v] -= left[k] * mf_load(right + v * MF_LANES);
  }
  MF_UNROLLED_FOR (int k = 0; k < 4; ++k)
    MF_UNROLLED_FOR (int v = 0; v < width; ++v)
      mf_store(rows + k * stride + i + v * MF_LANES, sum[k][v]);
}

static void update_rows(double *rows, ptrdiff_t stride, int begin, int end, const product *products,
                        int count) {
  int i = mf_floor_lanes(begin);
  for (; i + 2 * MF_LANES < end; i += 3 * MF_LANES)
    update_tile(3, rows, stride, i, products, count);
  if (i + MF_LANES < end)
    update_tile(2, rows, stride, i, products, count);
  else if (i < end)
    update_tile(1, rows, stride, i, products, count);
}

/* The work matrix holds C, and below it W = A_pf - A_pp C / 2, so that
 * Z^T A Z = A_ff - C^T W - W^T C. Both are 0 past the free samples. */
static void fill_work(mf_system *s, const mf_stencil *stencil) {
  const int count = stencil->centres;
  const ptrdiff_t stride = s->stride;
  double *c = s->work, *w = s->work + s->pivots * stride;
  mf_vec size = {0};
  for (int p = 0; p < s->pivots; ++p) {
    double *row = s->pivot_rows + p * stride;
    MF_TUNED(mf_kernel_row)(&s->radial, s->x, s->free + p, 0, count, row);
    if (stencil->damping)
      row[s->free + p] += stencil->damping[s->order[s->free + p]];
    for (int i = 0; i < count; i += MF_LANES) {
      const mf_mask free = mf_count_from(i) < (double)s->free;
      size = mf_max(size, mf_abs(mf_load(row + i)));
      mf_store(c + p * stride + i, mf_keep(free, mf_load(s->lagrange[p] + i)));
      mf_store(w + p * stride + i, mf_keep(free, 2 * mf_load(row + i)));
    }
  }
  s->size = mf_largest(size);
  for (int p = 0; p < s->pivots; p += 4)
    update_rows(w + p * stride, stride, 0, s->free,
                &(product){s->pivot_rows + s->free + p, c, s->pivots}, 1);
  for (int p = 0; p < s->pivots; ++p)
    for (int i = 0; i < s->free; i += MF_LANES)
      mf_store(w + p * stride + i, 0.5 * mf_load(w + p * stride + i));
}

/* Finishes up to four rows of U. Their corner on the diagonal is factored first, so that the rest
 * of them takes one pass. */
MF_INLINE void finish_rows(mf_system *s, int first, int count) {
  const ptrdiff_t stride = s->stride;
  double *rows = s->upper + first * stride, corner[4][4] = {{0}}, inverse[4] = {0};
  MF_UNROLLED_FOR (int j = 0; j < 4; ++j) {
    if (j >= count)
      break;
    MF_UNROLLED_FOR (int k = j; k < 4; ++k) {
      corner[j][k] = rows[j * stride + first + k];
      MF_UNROLLED_FOR (int d = 0; d < j; ++d)
        corner[j][k] -= corner[d][j] * corner[d][k];
    }
    const bool resolved = corner[j][j] > 64 * DBL_EPSILON * s->size;
    s->inverse_pivot[first + j] = inverse[j] = resolved ? 1 / sqrt(corner[j][j]) : 0;
    s->dropped += !resolved;
    s->least_pivot = mf_lesser(s->least_pivot, corner[j][j]);
    MF_UNROLLED_FOR (int k = j + 1; k < 4; ++k)
      corner[j][k] *= inverse[j];
  }
  for (int i = mf_floor_lanes(first), end = s->free; i < end; i += MF_LANES) {
    const mf_vec place = mf_count_from(i);
    mf_vec u[4];
    MF_UNROLLED_FOR (int j = 0; j < 4; ++j) {
      if (j >= count)
        break;
      u[j] = mf_load(rows + j * stride + i);
      MF_UNROLLED_FOR (int d = 0; d < j; ++d)
        u[j] -= corner[d][j] * u[d];
      u[j] *= inverse[j];
      mf_store(rows + j * stride + i,
               mf_keep((place > (double)(first + j)) & (place < (double)end), u[j]));
    }
  }
}

void MF_TUNED(mf_interpolation_factor)(mf_system *s, const mf_stencil *stencil, mf_basis basis) {
  MF_TUNED(mf_choose_pivots)(s, stencil, basis);
  fill_work(s, stencil);
  MF_WITH_KERNEL(s->radial.kernel, fill_upper, s)
  s->least_pivot = INFINITY;
  const ptrdiff_t stride = s->stride;
  const double *c = s->work, *w = s->work + s->pivots * stride;
  for (int first = 0; first < s->free; first += 4) {
    double *rows = s->upper + first * stride;
    for (int j = first; stencil->damping && j < first + 4 && j < s->free; ++j)
      s->upper[j * stride + j] += stencil->damping[s->order[j]];
    const product products[] = {
        {c + first, w, s->pivots}, {w + first, c, s->pivots}, {s->upper + first, s->upper, first}};
    update_rows(rows, stride, first, s->free, products, 3);
    if (first + 4 <= s->free)
      finish_rows(s, first, 4);
    else
      finish_rows(s, first, s->free - first);
  }
}

/* Takes up to MF_PAD rows. Within those each unknown waits for the last, and scalars pass it on
 * sooner than vectors in memory do. */
MF_INLINE void substitute_down(const mf_system *s, double *v, int first, int count) {
  const ptrdiff_t stride = s->stride;
  const double *rows = s->upper + first * stride;
  double y[MF_PAD] = {0};
  MF_UNROLLED_FOR (int j = 0; j < MF_PAD; ++j) {
    if (j >= count)
      return;
    y[j] = v[first + j];
    MF_UNROLLED_FOR (int d = 0; d < j; ++d)
      y[j] -= y[d] * rows[d * stride + first + j];
    s->lambda[first + j] = y[j] *= s->inverse_pivot[first + j];
  }
  for (int i = first + MF_PAD; i < s->free; i += MF_LANES) {
    mf_vec rest = mf_load(v + i);
    MF_UNROLLED_FOR (int j = 0; j < MF_PAD; ++j)
      rest -= y[j] * mf_load(rows + j * stride + i);
    mf_store(v + i, rest);
  }
}

/* Solves U^T lambda = v, for a v that is 0 before the block that starts at `first`, and spoils v.
 */
static void solve_lower(const mf_system *s, double *v, int first) {
  for (; first < s->free; first += MF_PAD)
    substitute_down(s, v, first, s->free - first);
}

static double misfit(mf_system *s, const mf_stencil *stencil, const double *f,
                     const double *coefficients) {
  const int count = stencil->centres;
  double worst = 0;
  for (int i = 0; i < count; ++i) {
    if (s->order[i] >= stencil->interpolated)
      continue;
    MF_TUNED(mf_kernel_row)(&s->radial, s->x, i, 0, count, s->vector);
    double value = mf_dot(s->vector, s->lambda, 0, count), monomial[MF_MAX_TERMS];
    for (int t = 0; t < s->terms; ++t) {
      const mf_monomial *m = &stencil->monomials[t];
      monomial[t] = t ? monomial[m->lower[m->axis]] * s->x[m->axis][i] : 1;
      value += coefficients[count + t] * monomial[t];
    }
    value += stencil->damping ? stencil->damping[s->order[i]] * s->lambda[i] : 0;
    worst = mf_greater(worst, fabs(value - f[s->order[i]]));
  }
  return worst;
}

mf_solve_quality MF_TUNED(mf_interpolation_solve)(mf_system *s, const mf_stencil *stencil,
                                                  const double *f, double *coefficients) {
  const int count = stencil->centres, free = s->free;
  const ptrdiff_t stride = s->stride;
  double *v = s->vector, *lambda = s->lambda;
  memset(lambda, 0, sizeof(double) * (size_t)stride);
  for (int i = 0; i < mf_padded(free); ++i)
    v[i] = i < free ? f[s->order[i]] : 0;
  for (int p = 0; p < s->pivots; ++p)
    mf_add_multiple(v, -f[s->order[free + p]], s->work + p * stride, 0, free);
  solve_lower(s, v, 0);
  mf_solve_quality quality = {0};
  for (int j = free - 1; j >= 0; --j) {
    quality.standardized_misfit = mf_greater(quality.standardized_misfit, fabs(lambda[j]));
    lambda[j] = (lambda[j] - mf_dot(s->upper + j * stride, lambda, j, free)) * s->inverse_pivot[j];
  }
  for (int p = 0; p < s->pivots; ++p)
    v[p] = -mf_dot(s->work + p * stride, lambda, 0, free);
  memcpy(lambda + free, v, sizeof(double) * (size_t)s->pivots);

  /* The polynomial interpolates, at the pivots, what the kernels leave. */
  double polynomial[MF_MAX_TERMS + MF_PAD];
  memset(polynomial, 0, sizeof(double) * (size_t)mf_padded(s->terms));
  for (int p = 0; p < s->pivots; ++p) {
    const double rest =
        f[s->order[free + p]] - mf_dot(s->pivot_rows + p * stride, lambda, 0, count);
    mf_add_multiple(polynomial, rest, s->lagrange[p] + mf_padded(count) + MF_PROBES, 0, s->terms);
  }
  double total = 0;
  for (int i = 0; i < count; ++i) {
    coefficients[s->order[i]] = lambda[i];
    total += fabs(lambda[i]);
  }
  memcpy(coefficients + count, polynomial, sizeof(double) * (size_t)s->terms);

  /* Rounding in the sum over the kernels bounds the misfit, unless samples were dropped. The bound
   * is loose, so where it matters the misfit is measured, with room for other rounding later. */
  quality.residual = DBL_EPSILON * s->size * total;
  if (s->dropped || quality.residual > 1e-9)
    quality.residual = 0.1 * quality.residual + misfit(s, stencil, f, coefficients);
  return quality;
}

void MF_TUNED(mf_interpolation_inverse_diagonal)(mf_system *s, const mf_stencil *stencil) {
  for (int i = 0; i < stencil->centres; ++i) {
    if (s->order[i] >= stencil->scored)
      continue;
    /* |U^-T z|^2, where z is the sample's row of Z. */
    const int begin = i < s->free ? i / MF_PAD * MF_PAD : 0;
    const double *c = s->work + (ptrdiff_t)(i < s->free ? 0 : i - s->free) * s->stride;
    for (int k = begin; k < s->free; k += MF_LANES)
      mf_store(s->vector + k,
               i < s->free ? mf_keep(mf_count_from(k) == (double)i, mf_splat(1)) : mf_load(c + k));
    solve_lower(s, s->vector, begin);
    double sum = 0;
    for (int k = begin; k < s->free; ++k)
      sum += s->lambda[k] * s->lambda[k];
    s->inverse_diagonal[s->order[i]] = i < s->free && s->inverse_pivot[i] == 0 ? INFINITY : sum;
  }
}
