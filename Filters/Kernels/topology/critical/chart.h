/* Coordinates u around a vertex, in which a cell is about 1 wide:
 *
 *     r(u) = origin + u.x axes[0] + u.y axes[1] + (u.z + height(u.x, u.y)) axes[2].
 *
 * On a surface u.z is 0, and the height is a polynomial fitted to the points nearby. */
#ifndef MF_TOPOLOGY_CRITICAL_CHART_H
#define MF_TOPOLOGY_CRITICAL_CHART_H

#include "topology/star.h"

enum { MF_CHART_DEGREE = 4, MF_CHART_TERMS = 15, MF_CHART_POINTS = 256 };

typedef struct {
  int32_t vertex;
  mf_vector origin, axes[3];
  int degree; /* of the height; 0 where it is flat */
  double height[MF_CHART_TERMS];
  bool is_rough; /* at a crease or a corner, which no smooth surface fits */
} mf_chart;

/* r and its first derivatives, and the second ones of the height. */
typedef struct {
  mf_vector x, tangents[3], bend[3];
} mf_chart_point;

/* `finder` is that of the complex's point-sampled surface, if it has one. Overwrites the star. */
mf_chart mf_chart_at(mf_star *star, mf_finder *finder, int32_t vertex);

mf_chart_point mf_chart_place(const mf_chart *chart, mf_vector u);
/* Solves x - origin = u.x axes[0] + u.y axes[1] + u.z axes[2]. */
mf_vector mf_chart_coordinates(const mf_chart *chart, mf_vector x);

#endif
