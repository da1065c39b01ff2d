/* Walks along the curve g(x) = 0, F(x) = level, where g is the surface under a cloud (Patane and
 * Falcidieno, Eq. 14). Positions are in the cloud's coordinates. */
#ifndef MF_CONTOUR_TRACER_H
#define MF_CONTOUR_TRACER_H

#include "surface/cloud/cloud.h"
#include "surface/meshing/roots.h"

enum { MF_TRACER_NEIGHBORS = 20 }; /* that tell whether a point is past a border */

typedef struct {
  const mf_cloud *cloud;
  const mf_implicit *surface; /* in its coordinates */
  void *surface_scratch;
  mf_finder *finder;
  const mf_implicit *function;
  void *scratch;
  const mf_level *level;
  double tolerance; /* of a chord from its arc */
} mf_tracer;

typedef struct {
  mf_vector x, normal, tangent; /* higher values lie to the tangent's right, seen from outside */
  int32_t nearest;
  double spacing, gap; /* at the nearest site, and the distance to it */
  bool inside;         /* among the samples, and not past a border */
} mf_curve_point;

/* Moves a point onto the curve, on the sheet that faces `side`, by at most `limit`. */
bool mf_tracer_project(const mf_tracer *tracer, mf_vector x, mf_vector side, double limit,
                       mf_curve_point *point);

/* Takes one step along `sign` times the tangent. *step is the length to try first, and is
 * adapted. */
bool mf_tracer_advance(const mf_tracer *tracer, const mf_curve_point *from, double sign,
                       double *step, mf_curve_point *to);

#endif
