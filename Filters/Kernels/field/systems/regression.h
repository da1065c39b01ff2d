/* Weighted least squares for a polynomial on a few samples, by the normal equations. */
#ifndef MF_FIELD_SYSTEMS_REGRESSION_H
#define MF_FIELD_SYSTEMS_REGRESSION_H

#include "field/systems/monomials.h"

enum { MF_REGRESSION_DEGREE = 4, MF_REGRESSION_TERMS = 35 };

typedef struct {
  int terms, kept;
  double upper[MF_REGRESSION_TERMS][MF_REGRESSION_TERMS], inverse[MF_REGRESSION_TERMS];
} mf_regression;

static inline void mf_take_monomials(const mf_monomial *list, int terms, const double u[3],
                                     double *row) {
  row[0] = 1;
  for (int t = 1; t < terms; ++t)
    row[t] = row[list[t].lower[list[t].axis]] * u[list[t].axis];
}

/* `rows` holds the terms at each sample. One that the samples do not tell from those before it is
 * left out, and its coefficient is 0. `weights` may be null. */
void mf_regression_factor(int count, int terms, const double *rows, const double *weights,
                          mf_regression *r);
/* Overwrites a right side, whose entries are `stride` apart. */
void mf_regression_solve(const mf_regression *r, double *x, int stride);

#endif
