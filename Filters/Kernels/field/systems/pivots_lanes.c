/* Gauss-Jordan elimination on the polynomial block, which keeps the terms that the samples fix. */
#include "base/lanes.h"
#include "base/ties.h"
#include "field/systems/system.h"

#include <string.h>

/* An entry of at least this share of the largest ties with it as a pivot. */
static const double NEARLY_LARGEST = MF_OFF_TIES_BY(1, -0.01237);

/* Beyond this, rounding in the coefficients spoils the interpolation itself. */
static const double MAX_GROWTH = MF_OFF_TIES_BY(1e5, 3170);

typedef struct {
  mf_system *system;
  int count, probes, coefficients, length; /* where a column's parts start, and its length */
  double magnitude[MF_MAX_TERMS];          /* of each raw monomial at the samples */
  bool kept[MF_MAX_TERMS];
} elimination;

MF_INLINE double *column_of(const elimination *e, int term) {
  return e->system->columns + (ptrdiff_t)term * e->length;
}

MF_INLINE double largest(const double *column, int begin, int end) {
  mf_vec most = {0};
  for (int i = begin; i < end; i += MF_LANES)
    most = mf_max(most, mf_keep(mf_count_from(i) < (double)end, mf_abs(mf_load(column + i))));
  return mf_largest(most);
}

static void load_points(const elimination *e, const mf_stencil *stencil) {
  mf_system *s = e->system;
  for (int i = 0; i < e->count; ++i)
    s->order[i] = i;
  for (int a = 0; a < 3; ++a) {
    for (int i = 0; i < e->probes; i += MF_LANES)
      mf_store(s->x[a] + i,
               mf_keep(mf_count_from(i) < (double)e->count, mf_load(stencil->x[a] + i)));
    mf_list_probes(&stencil->use, a, s->x[a] + e->probes);
  }
}

static void fill_columns(elimination *e, const mf_stencil *stencil) {
  for (int t = 0; t < e->system->terms; ++t) {
    const mf_monomial *m = &stencil->monomials[t];
    double *column = column_of(e, t);
    const double *lower = column_of(e, t ? m->lower[m->axis] : 0), *x = e->system->x[m->axis];
    for (int i = 0; i < e->coefficients; i += MF_LANES)
      mf_store(column + i, t ? mf_load(lower + i) * mf_load(x + i) : mf_splat(1));
    for (int i = e->coefficients; i < e->length; i += MF_LANES)
      mf_store(column + i, mf_keep(mf_count_from(i - e->coefficients) == (double)t, mf_splat(1)));
    e->magnitude[t] = largest(column, 0, e->count);
  }
}

/* Subtracts from a column its interpolant at the pivots so far. */
static void reduce(const elimination *e, double *column) {
  const mf_system *s = e->system;
  const int pivots = s->pivots;
  double *const *lagrange = s->lagrange + s->terms - pivots;
  double at_pivot[MF_MAX_TERMS];
  memcpy(at_pivot, column + s->free, sizeof(double) * (size_t)pivots);
  int i = 0;
  for (; i + 4 * MF_LANES <= e->length; i += 4 * MF_LANES) {
    mf_vec v[4];
    MF_UNROLLED_FOR (int k = 0; k < 4; ++k)
      v[k] = mf_load(column + i + k * MF_LANES);
    for (int p = 0; p < pivots; ++p)
      MF_UNROLLED_FOR (int k = 0; k < 4; ++k)
        v[k] -= at_pivot[p] * mf_load(lagrange[p] + i + k * MF_LANES);
    MF_UNROLLED_FOR (int k = 0; k < 4; ++k)
      mf_store(column + i + k * MF_LANES, v[k]);
  }
  for (; i < e->length; i += MF_LANES) {
    mf_vec v = mf_load(column + i);
    for (int p = 0; p < pivots; ++p)
      v -= at_pivot[p] * mf_load(lagrange[p] + i);
    mf_store(column + i, v);
  }
}

MF_INLINE void swap(double *v, int i, int j) {
  const double held = v[i];
  v[i] = v[j];
  v[j] = held;
}

/* Makes the free sample where the reduced column is largest into the newest pivot. Pivots gather
 * at the end of the samples, and their columns at the end of system->lagrange. */
static void add_pivot(elimination *e, int term, double most) {
  mf_system *s = e->system;
  double *column = column_of(e, term);
  /* The first that is nearly the largest, so that rounding does not break a tie. */
  int row = 0;
  unsigned large = 0;
  while (!(large = mf_at_most(mf_splat(NEARLY_LARGEST * most), mf_abs(mf_load(column + row)))))
    row += MF_LANES;
  row += __builtin_ctz(large);

  const double inverse = 1 / column[row];
  for (int i = 0; i < e->length; i += MF_LANES)
    mf_store(column + i, inverse * mf_load(column + i));
  for (int p = s->terms - s->pivots; p < s->terms; ++p)
    mf_add_multiple(s->lagrange[p], -s->lagrange[p][row], column, 0, e->length);

  const int last = --s->free, moved = s->order[row];
  s->order[row] = s->order[last];
  s->order[last] = moved;
  for (int a = 0; a < 3; ++a)
    swap(s->x[a], row, last);
  for (int t = 0; t < s->terms; ++t)
    swap(column_of(e, t), row, last);
  ++s->pivots;
  s->lagrange[s->terms - s->pivots] = column;
  s->term_of[s->terms - s->pivots] = term;
  e->kept[term] = true;
}

static void try_term(elimination *e, const mf_monomial *m, int term, double growth) {
  for (int a = 0; a < 3; ++a)
    if (m->lower[a] >= 0 && !e->kept[m->lower[a]])
      return;
  double *column = column_of(e, term);
  reduce(e, column);
  const double most = largest(column, 0, e->system->free);
  if (most > 1e-7 * e->magnitude[term] &&
      largest(column, e->probes, e->coefficients) <= growth * most)
    add_pivot(e, term, most);
}

void MF_TUNED(mf_choose_pivots)(mf_system *s, const mf_stencil *stencil, mf_basis basis) {
  s->basis = basis;
  s->terms = mf_term_count(stencil->rank, basis.degree);
  s->pivots = s->dropped = 0;
  s->free = stencil->centres;
  s->stride = mf_padded(stencil->centres) + MF_PAD;
  elimination e = {.system = s, .count = stencil->centres};
  e.probes = mf_padded(e.count);
  e.coefficients = e.probes + MF_PROBES;
  e.length = e.coefficients + mf_padded(s->terms);
  load_points(&e, stencil);
  fill_columns(&e, stencil);

  /* Of terms that depend on each other, those that grow least go first. */
  const double modest = MF_OFF_TIES_BY(2, 0.0317);
  double growth = MF_OFF_TIES_BY(1, 0.0317);
  for (int degree = 0, first = 0; degree <= basis.degree; ++degree) {
    const int end = mf_term_count(stencil->rank, degree);
    for (int t = first; t < end; ++t)
      try_term(&e, &stencil->monomials[t], t, modest);
    for (int t = first; t < end; ++t)
      if (!e.kept[t])
        try_term(&e, &stencil->monomials[t], t, growth);
    first = end;
    growth = mf_lesser(growth * stencil->growth, MAX_GROWTH);
  }
  memmove(s->lagrange, s->lagrange + s->terms - s->pivots, sizeof(double *) * (size_t)s->pivots);
  memmove(s->term_of, s->term_of + s->terms - s->pivots, sizeof(int) * (size_t)s->pivots);

  s->form = (mf_kernel_form){.kernel = (unsigned char)basis.kernel};
  for (int t = 0; t < mf_term_count(stencil->rank, mf_kernel_least_degree(basis.kernel)); ++t)
    s->form.completed |= t >= s->terms || !e.kept[t];
  s->radial =
      mf_radial_of(s->form, mf_shape_on(stencil, basis.shape), stencil->rank, stencil->centres);
}
