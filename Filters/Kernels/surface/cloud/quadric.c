#include "surface/cloud/quadric.h"

#include "base/algebra/small.h"

void mf_quadric_solve(mf_normal_equations *equations, mf_quadric *quadric) {
  enum { N = MF_QUADRIC_TERMS };
  double(*a)[N + 1] = equations->matrix;
  /* A slight ridge damps what few or badly placed points leave open. */
  for (int i = 1; i < N; ++i)
    a[i][i] += (i < 3 ? 1e-9 : 1e-7) * a[0][0];
  mf_solve_normal_equations(N, N + 1, (double *)equations->matrix, quadric->c);
}
