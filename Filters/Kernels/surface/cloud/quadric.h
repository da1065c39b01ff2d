/* A height function w = h(u, v) of degree 2 over a plane, fitted by weighted least squares. */
#ifndef MF_SURFACE_CLOUD_QUADRIC_H
#define MF_SURFACE_CLOUD_QUADRIC_H

#include "base/algebra/vector.h"

enum { MF_QUADRIC_TERMS = 6 };

/* Lengths are in units of `radius`. The terms are 1, u, v, u^2, uv, v^2. */
typedef struct {
  mf_vector centre, u, v, w;
  double radius;
  double c[MF_QUADRIC_TERMS];
} mf_quadric;

typedef struct {
  double matrix[MF_QUADRIC_TERMS][MF_QUADRIC_TERMS + 1]; /* the upper part, and the right side */
} mf_normal_equations;

static inline mf_quadric mf_quadric_over(mf_vector centre, mf_vector normal, double radius) {
  const mf_vector u = mf_perpendicular(normal);
  return (mf_quadric){centre, u, mf_cross(normal, u), normal, radius, {0}};
}

static inline mf_vector mf_quadric_local(const mf_quadric *q, mf_vector point) {
  const mf_vector d = mf_times(1 / q->radius, mf_minus(point, q->centre));
  return (mf_vector){mf_inner(d, q->u), mf_inner(d, q->v), mf_inner(d, q->w)};
}

/* `row` has the six terms, and then the value that they should give. */
static inline void mf_add_equation(mf_normal_equations *e, double weight,
                                   const double row[MF_QUADRIC_TERMS + 1]) {
  for (int i = 0; i < MF_QUADRIC_TERMS; ++i)
    for (int j = i; j <= MF_QUADRIC_TERMS; ++j)
      e->matrix[i][j] += weight * row[i] * row[j];
}

static inline void mf_add_height(mf_normal_equations *e, double weight, mf_vector p) {
  mf_add_equation(e, weight, (double[]){1, p.x, p.y, p.x * p.x, p.x * p.y, p.y * p.y, p.z});
}

/* A term that the equations do not fix is 0. */
void mf_quadric_solve(mf_normal_equations *equations, mf_quadric *quadric);

/* g = w - h(u, v) at a local point, and its local gradient. */
static inline double mf_quadric_at(const mf_quadric *q, mf_vector p, mf_vector *gradient) {
  const double *c = q->c;
  *gradient =
      (mf_vector){-c[1] - 2 * c[3] * p.x - c[4] * p.y, -c[2] - c[4] * p.x - 2 * c[5] * p.y, 1};
  return p.z - c[0] - p.x * (c[1] + c[3] * p.x + c[4] * p.y) - p.y * (c[2] + c[5] * p.y);
}

/* Up to three faces that meet in creases, as in Ohtake and others, Multi-level Partition of Unity
 * Implicits. They share their centre and radius. Each is joined to those after it. */
enum { MF_MOST_FACES = 3 };

typedef struct {
  int count;
  float signs[MF_MOST_FACES - 1]; /* 1 where the crease is convex and g the greater; else -1 */
  mf_quadric faces[MF_MOST_FACES];
} mf_piecewise;

#endif
