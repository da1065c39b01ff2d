#include "field/systems/regression.h"

#include <string.h>

void mf_regression_factor(int count, int terms, const double *rows, const double *weights,
                          mf_regression *r) {
  r->terms = terms, r->kept = 0;
  for (int t = 0; t < terms; ++t)
    memset(r->upper[t], 0, sizeof(double) * (size_t)terms);
  for (int i = 0; i < count; ++i, rows += terms)
    for (int t = 0; t < terms; ++t) {
      const double factor = rows[t] * (weights ? weights[i] : 1);
      for (int k = t; k < terms; ++k)
        r->upper[t][k] += factor * rows[k];
    }
  for (int t = 0; t < terms; ++t)
    r->inverse[t] = r->upper[t][t];
  for (int t = 0; t < terms; ++t) {
    const double pivot = r->upper[t][t];
    const bool is_kept = pivot > 1e-10 * r->inverse[t] + 1e-14 * r->upper[0][0];
    r->inverse[t] = is_kept ? 1 / pivot : 0;
    r->kept += is_kept;
    for (int j = t + 1; j < terms; ++j) {
      const double factor = r->upper[t][j] * r->inverse[t];
      for (int k = j; k < terms; ++k)
        r->upper[j][k] -= factor * r->upper[t][k];
    }
  }
}

void mf_regression_solve(const mf_regression *r, double *x, int stride) {
  for (int t = 0; t < r->terms; ++t)
    for (int j = t + 1; j < r->terms; ++j)
      x[j * stride] -= r->upper[t][j] * r->inverse[t] * x[t * stride];
  for (int t = r->terms - 1; t >= 0; --t) {
    for (int j = t + 1; j < r->terms; ++j)
      x[t * stride] -= r->upper[t][j] * x[j * stride];
    x[t * stride] *= r->inverse[t];
  }
}
