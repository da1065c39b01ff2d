/* The two sums of Eq. 5 and their gradients, at a small group of positions. */
#ifndef MF_SURFACE_ADAPTIVE_SUM_H
#define MF_SURFACE_ADAPTIVE_SUM_H

#include "base/dispatch.h"
#include "surface/quadric.h"

#include <stdbool.h>
#include <stdint.h>

enum { MF_GROUP = 32 };

typedef struct {
  int count;
  double x[3][MF_GROUP];
  double weights[4][MF_GROUP], values[4][MF_GROUP]; /* each sum, and then its gradient */
} mf_group;

MF_DECLARE_TUNED(void, mf_sum_quadrics, const mf_quadric *centres, const int32_t *chosen, int count,
                 bool gradients, mf_group *group);

#endif
