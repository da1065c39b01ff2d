/* The two sums of Eq. 5 and their gradients, at a small group of positions. */
#ifndef MF_SURFACE_ADAPTIVE_SUM_H
#define MF_SURFACE_ADAPTIVE_SUM_H

#include "base/dispatch.h"
#include "surface/cloud/quadric.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  mf_piecewise shape; /* its radius is sigma */
  double lambda;
  double damping; /* a ridge term on lambda, in the units of the sites' weights */
} mf_centre;

static inline mf_vector mf_centre_point(const mf_centre *c) { return c->shape.faces[0].centre; }
static inline double mf_support_of(const mf_centre *c) { return c->shape.faces[0].radius; }

enum { MF_GROUP = 32 };

typedef struct {
  int count;
  double x[3][MF_GROUP];
  double weights[4][MF_GROUP], values[4][MF_GROUP]; /* each sum, and then its gradient */
} mf_position_group;

MF_DECLARE_TUNED(void, mf_sum_quadrics, const mf_centre *centres, const int32_t *chosen, int count,
                 bool gradients, mf_position_group *group);

#endif
