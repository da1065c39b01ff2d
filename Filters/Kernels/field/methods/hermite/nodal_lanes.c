#include "base/lanes.h"
#include "field/methods/hermite/nodal.h"

enum { TOGETHER = 4 };

/* Rows from `term` on, in one vector of columns. */
MF_INLINE void sum_products(mf_nodal_solver *s, int term, int column) {
  mf_vec sums[TOGETHER] = {{0}};
  for (int i = 0; i < s->rings.count; ++i) {
    const mf_vec row = mf_load(s->rows[i] + column);
    MF_UNROLLED_FOR (int k = 0; k < TOGETHER; ++k)
      sums[k] += s->rows[i][term + k] * row;
  }
  MF_UNROLLED_FOR (int k = 0; k < TOGETHER; ++k)
    mf_store(s->normal[term + k] + column, sums[k]);
}

void MF_TUNED(mf_eliminate)(mf_nodal_solver *s, int first) {
  for (int term = 0; term < s->terms; term += TOGETHER)
    for (int column = mf_floor_lanes(term); column < s->columns; column += MF_LANES)
      sum_products(s, term, column);
  for (int column = 0; column < s->columns; column += MF_LANES) {
    mf_vec sum = {0};
    for (int i = 0; i < s->rings.count; ++i)
      sum += mf_load(s->rows[i] + column) * mf_load(s->rows[i] + column);
    mf_store(s->squares + column, sum);
  }
  for (int term = 0; term < s->terms; ++term) {
    double *pivot = s->normal[term];
    const double least = term < 4 ? 1e-12 : s->tuning->least_nodal_pivot;
    if (term < first || !(pivot[term] > least * s->squares[term] + 1e-20 * s->squares[0])) {
      memset(pivot, 0, sizeof *s->normal);
      continue;
    }
    const double inverse = 1 / pivot[term];
    for (int below = term + 1; below < s->terms; ++below)
      mf_add_multiple(s->normal[below], -inverse * pivot[below], pivot, below, s->columns);
  }
}
