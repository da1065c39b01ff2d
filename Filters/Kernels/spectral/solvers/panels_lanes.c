#include "spectral/solvers/panels.h"

#include "base/lanes.h"

enum { CACHED_ROWS = 256 };

#define FOR_LANES(k) MF_UNROLLED_FOR (int k = 0; (k) < MF_PANEL; (k) += MF_LANES) /* NOLINT */

MF_INLINE void add_multiple(mf_row *y, double a, const mf_row *x) {
  FOR_LANES(k) mf_store(y->at + k, mf_load(y->at + k) + a * mf_load(x->at + k));
}

void MF_TUNED(mf_panels_project)(mf_row *const *panels, int count, const mf_row *w, int64_t begin,
                                 int64_t end, mf_square *products) {
  for (int64_t first = begin; first < end; first += CACHED_ROWS)
    for (int p = 0; p < count; ++p)
      for (int k = 0; k < MF_PANEL; k += MF_LANES) {
        mf_vec sums[MF_PANEL] = {0};
        for (int64_t i = first; i < first + CACHED_ROWS && i < end; ++i)
          MF_UNROLLED_FOR (int a = 0; a < MF_PANEL; ++a)
            sums[a] += panels[p][i].at[a] * mf_load(w[i].at + k);
        MF_UNROLLED_FOR (int a = 0; a < MF_PANEL; ++a)
          mf_store(products[p].rows[a].at + k, mf_load(products[p].rows[a].at + k) + sums[a]);
      }
}

void MF_TUNED(mf_panels_subtract)(mf_row *const *panels, int count, const mf_square *factors,
                                  int64_t begin, int64_t end, mf_row *w) {
  for (int64_t first = begin; first < end; first += CACHED_ROWS)
    for (int p = 0; p < count; ++p)
      for (int k = 0; k < MF_PANEL; k += MF_LANES) {
        const mf_row *panel = panels[p];
        mf_vec factor[MF_PANEL];
        MF_UNROLLED_FOR (int a = 0; a < MF_PANEL; ++a)
          factor[a] = mf_load(factors[p].rows[a].at + k);
        for (int64_t i = first; i < first + CACHED_ROWS && i < end; ++i) {
          mf_vec sum = mf_load(w[i - begin].at + k);
          MF_UNROLLED_FOR (int a = 0; a < MF_PANEL; ++a)
            sum -= panel[i].at[a] * factor[a];
          mf_store(w[i - begin].at + k, sum);
        }
      }
}

void MF_TUNED(mf_panel_multiply)(const mf_sparse *a, const mf_row *x, int64_t begin, int64_t end,
                                 mf_row *y) {
  for (int64_t i = begin; i < end; ++i) {
    mf_row sum = {0};
    for (int64_t k = a->starts[i]; k < a->starts[i + 1]; ++k)
      add_multiple(&sum, a->values[k], &x[a->columns[k]]);
    y[i] = sum;
  }
}

/* Up to 4 columns of a supernode at a time, so that each row below them is visited once. */
enum { STRIP = 4 };

typedef struct {
  int64_t height; /* from the strip's first diagonal entry down */
  const int64_t *rows;
  const double *columns[STRIP];
} strip;

MF_INLINE strip strip_at(const mf_supernodes *l, int64_t node, int64_t column, int width) {
  const int64_t height = l->lists[node + 1] - l->lists[node];
  strip s = {height - column, l->rows + l->lists[node] + column, {0}};
  MF_UNROLLED_FOR (int c = 0; c < width; ++c)
    s.columns[c] = l->values + l->blocks[node] + (column + c) * height + column;
  return s;
}

MF_INLINE void forward(strip s, int width, mf_row *x) {
  mf_row own[STRIP];
  MF_UNROLLED_FOR (int c = 0; c < width; ++c) {
    mf_row sum = x[s.rows[c]];
    MF_UNROLLED_FOR (int before = 0; before < c; ++before)
      add_multiple(&sum, -s.columns[before][c], &own[before]);
    own[c] = (mf_row){0};
    add_multiple(&own[c], 1 / s.columns[c][c], &sum);
    x[s.rows[c]] = own[c];
  }
  for (int64_t i = width; i < s.height; ++i)
    FOR_LANES(k) {
      mf_vec sum = mf_load(x[s.rows[i]].at + k);
      MF_UNROLLED_FOR (int c = 0; c < width; ++c)
        sum -= s.columns[c][i] * mf_load(own[c].at + k);
      mf_store(x[s.rows[i]].at + k, sum);
    }
}

MF_INLINE void backward(strip s, int width, mf_row *x) {
  mf_vec sums[STRIP][MF_PANEL / MF_LANES] = {0};
  for (int64_t i = width; i < s.height; ++i)
    MF_UNROLLED_FOR (int c = 0; c < width; ++c)
      FOR_LANES(k) sums[c][k / MF_LANES] += s.columns[c][i] * mf_load(x[s.rows[i]].at + k);
  MF_UNROLLED_FOR (int c = width - 1; c >= 0; --c)
    FOR_LANES(k) {
      mf_vec sum = mf_load(x[s.rows[c]].at + k) - sums[c][k / MF_LANES];
      MF_UNROLLED_FOR (int after = c + 1; after < width; ++after)
        sum -= s.columns[c][after] * mf_load(x[s.rows[after]].at + k);
      mf_store(x[s.rows[c]].at + k, sum * (1 / s.columns[c][c]));
    }
}

void MF_TUNED(mf_panel_solve)(const mf_supernodes *l, const mf_row *b, mf_row *x, mf_row *scratch) {
  for (int64_t i = 0; i < l->size; ++i)
    scratch[i] = b[l->order[i]];
  for (int64_t node = 0; node < l->count; ++node) {
    const int64_t width = l->firsts[node + 1] - l->firsts[node];
    int64_t column = 0;
    for (; column + STRIP <= width; column += STRIP)
      forward(strip_at(l, node, column, STRIP), STRIP, scratch);
    for (; column < width; ++column)
      forward(strip_at(l, node, column, 1), 1, scratch);
  }
  for (int64_t node = l->count - 1; node >= 0; --node) {
    int64_t column = l->firsts[node + 1] - l->firsts[node];
    for (; column >= STRIP; column -= STRIP)
      backward(strip_at(l, node, column - STRIP, STRIP), STRIP, scratch);
    for (; column > 0; --column)
      backward(strip_at(l, node, column - 1, 1), 1, scratch);
  }
  for (int64_t i = 0; i < l->size; ++i)
    x[l->order[i]] = scratch[i];
}
