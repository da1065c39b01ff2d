#include "surface/quadric.h"

void mf_quadric_solve(mf_normal_equations *equations, mf_quadric *quadric) {
  enum { N = MF_QUADRIC_TERMS };
  double(*a)[N + 1] = equations->matrix;
  /* A slight ridge damps what few or badly placed points leave open. */
  for (int i = 1; i < N; ++i)
    a[i][i] += (i < 3 ? 1e-9 : 1e-7) * a[0][0];
  double inverse[N];
  for (int i = 0; i < N; ++i) {
    inverse[i] = a[i][i] > 0 ? 1 / a[i][i] : 0;
    for (int k = i + 1; k < N; ++k)
      for (int j = k; j <= N; ++j)
        a[k][j] -= a[i][k] * inverse[i] * a[i][j];
  }
  for (int i = N - 1; i >= 0; --i) {
    double sum = a[i][N];
    for (int j = i + 1; j < N; ++j)
      sum -= a[i][j] * quadric->c[j];
    quadric->c[i] = sum * inverse[i];
  }
}
