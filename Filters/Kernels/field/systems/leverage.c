#include "field/systems/leverage.h"

#include <string.h>

enum { MOST_SAMPLES = 128 };

/* Modified Gram-Schmidt makes the monomials orthonormal at the samples. The leverage at a probe is
 * then the sum of their squares. */
double mf_greatest_leverage(const mf_stencil *stencil, int degree) {
  const int count = stencil->count < MOST_SAMPLES ? stencil->count : MOST_SAMPLES,
            length = count + MF_PROBES;
  double x[3][MOST_SAMPLES + MF_PROBES], q[MF_MOST_LEVERAGE_TERMS][MOST_SAMPLES + MF_PROBES],
      leverage[MF_PROBES] = {0}, greatest = 0;
  for (int a = 0; a < stencil->rank; ++a) {
    memcpy(x[a], stencil->x[a], sizeof(double) * (size_t)count);
    mf_list_probes(&stencil->use, a, x[a] + count);
  }
  for (int t = 0; t < mf_term_count(stencil->rank, degree); ++t) {
    const mf_monomial *m = &stencil->monomials[t];
    for (int i = 0; i < length; ++i)
      q[t][i] = t ? q[m->lower[m->axis]][i] * x[m->axis][i] : 1;
    for (int k = 0; k <= t; ++k) {
      double product = 0;
#pragma omp simd reduction(+ : product)
      for (int i = 0; i < count; ++i)
        product += q[t][i] * q[k][i];
      if (k == t && !(product > 1e-20))
        return INFINITY;
      const double factor = k < t ? product : 1 - 1 / sqrt(product);
      for (int i = 0; i < length; ++i)
        q[t][i] -= factor * q[k][i];
    }
    for (int i = 0; i < MF_PROBES; ++i)
      leverage[i] += q[t][count + i] * q[t][count + i];
  }
  for (int i = 0; i < MF_PROBES; ++i)
    greatest = mf_greater(greatest, leverage[i]);
  return greatest;
}
