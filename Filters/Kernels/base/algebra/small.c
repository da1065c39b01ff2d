#include "base/algebra/small.h"

#include <stdbool.h>
#include <string.h>

static void turn(double *x, double *y, double cosine, double sine) {
  const double old = *x;
  *x = cosine * old - sine * *y;
  *y = sine * old + cosine * *y;
}

/* Jacobi's method: each rotation zeroes one entry off the diagonal. */
mf_eigensystem mf_eigensystem_of(int n, const mf_vector rows[3]) {
  double a[3][3], v[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  memcpy(a, rows, sizeof a);
  for (int sweep = 0, turned = true; turned && sweep < 16; ++sweep) {
    turned = false;
    for (int p = 0; p < n; ++p)
      for (int q = p + 1; q < n; ++q) {
        if (!(fabs(a[p][q]) > 1e-16 * (fabs(a[p][p]) + fabs(a[q][q]))))
          continue;
        const double ratio = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(1 + ratio * ratio));
        const double cosine = 1 / sqrt(1 + tangent * tangent), sine = tangent * cosine;
        for (int k = 0; k < n; ++k)
          turn(&a[k][p], &a[k][q], cosine, sine);
        for (int k = 0; k < n; ++k) {
          turn(&a[p][k], &a[q][k], cosine, sine);
          turn(&v[p][k], &v[q][k], cosine, sine);
        }
        a[p][q] = a[q][p] = 0;
        turned = true;
      }
  }
  mf_eigensystem system = {0};
  for (int i = 0; i < n; ++i) {
    int place = 0;
    for (int j = 0; j < n; ++j)
      place += a[j][j] < a[i][i] || (a[j][j] == a[i][i] && j < i);
    system.values[place] = a[i][i];
    system.vectors[place] = mf_vector_of(v[i]);
  }
  return system;
}
