/* The plane that best fits weighted points. */
#ifndef MF_BASE_ALGEBRA_MOMENTS_H
#define MF_BASE_ALGEBRA_MOMENTS_H

#include "base/algebra/vector.h"

typedef struct {
  double weight, xx, xy, xz, yy, yz, zz;
  mf_vector sum;
} mf_moments;

/* `p` should be an offset from a point nearby. */
static inline void mf_moments_add(mf_moments *m, double weight, mf_vector p) {
  const mf_vector q = mf_times(weight, p);
  m->weight += weight;
  m->sum = mf_plus(m->sum, q);
  m->xx += q.x * p.x, m->xy += q.x * p.y, m->xz += q.x * p.z;
  m->yy += q.y * p.y, m->yz += q.y * p.z, m->zz += q.z * p.z;
}

/* Returns the unit normal, and the variances along the principal axes, the least first. */
mf_vector mf_moments_normal(const mf_moments *moments, double variances[3]);

#endif
