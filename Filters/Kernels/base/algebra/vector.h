/* Vectors in space, by value. */
#ifndef MF_BASE_ALGEBRA_VECTOR_H
#define MF_BASE_ALGEBRA_VECTOR_H

#include <math.h>

#include "base/ties.h"

/* Arrays of these have the layout of the API's x, y, z triples. */
typedef struct {
  double x, y, z;
} mf_vector;

static inline mf_vector mf_vector_of(const double v[3]) { return (mf_vector){v[0], v[1], v[2]}; }
#define MF_TRIPLE(v) ((double[3]){(v).x, (v).y, (v).z})

static inline mf_vector mf_plus(mf_vector a, mf_vector b) {
  return (mf_vector){a.x + b.x, a.y + b.y, a.z + b.z};
}
static inline mf_vector mf_minus(mf_vector a, mf_vector b) {
  return (mf_vector){a.x - b.x, a.y - b.y, a.z - b.z};
}
static inline mf_vector mf_times(double s, mf_vector a) {
  return (mf_vector){s * a.x, s * a.y, s * a.z};
}
/* a + s b */
static inline mf_vector mf_along(mf_vector a, double s, mf_vector b) {
  return mf_plus(a, mf_times(s, b));
}
static inline double mf_inner(mf_vector a, mf_vector b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline double mf_norm(mf_vector a) { return sqrt(mf_inner(a, a)); }
static inline double mf_distance(mf_vector a, mf_vector b) { return mf_norm(mf_minus(a, b)); }

static inline mf_vector mf_cross(mf_vector a, mf_vector b) {
  return (mf_vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* The zero vector for one without a finite, positive length. */
static inline mf_vector mf_unit(mf_vector a) {
  const double norm = mf_norm(a);
  return norm > 0 && norm < INFINITY ? mf_times(1 / norm, a) : (mf_vector){0};
}

/* Some unit vector at a right angle to a unit vector. */
static inline mf_vector mf_perpendicular(mf_vector n) {
  return mf_unit(mf_cross(n, fabs(n.x) < MF_OFF_TIES_BY(0.6, 0.0137) ? (mf_vector){1, 0, 0}
                                                                     : (mf_vector){0, 1, 0}));
}

#endif
