/* A panel is 8 vectors side by side, so that a row of it is one cache line. Working on all 8 at
 * once reads the factor and the basis an eighth as often. */
#ifndef MF_SPECTRAL_SOLVERS_PANELS_H
#define MF_SPECTRAL_SOLVERS_PANELS_H

#include "base/algebra/cholesky.h"

enum { MF_PANEL = 8 };

typedef struct {
  double at[MF_PANEL];
} mf_row;

typedef struct {
  mf_row rows[MF_PANEL];
} mf_square;

/* Over the rows from `begin` to `end`, and `count` panels: products[p] += V_p^T W. */
MF_DECLARE_TUNED(void, mf_panels_project, mf_row *const *panels, int count, const mf_row *w,
                 int64_t begin, int64_t end, mf_square *products);
/* W -= sum of V_p factors[p]. Here `w` starts with the row `begin`. */
MF_DECLARE_TUNED(void, mf_panels_subtract, mf_row *const *panels, int count,
                 const mf_square *factors, int64_t begin, int64_t end, mf_row *w);
/* Y = A X. */
MF_DECLARE_TUNED(void, mf_panel_multiply, const mf_sparse *a, const mf_row *x, int64_t begin,
                 int64_t end, mf_row *y);
/* X = A^-1 B, with a panel as scratch. */
MF_DECLARE_TUNED(void, mf_panel_solve, const mf_supernodes *factor, const mf_row *b, mf_row *x,
                 mf_row *scratch);

#endif
