/* B-splines along one axis of a geometry's box, with the end knots repeated. */
#ifndef MF_FIELD_METHODS_SPLINE_KNOTS_H
#define MF_FIELD_METHODS_SPLINE_KNOTS_H

#include "field/geometry/geometry.h"
#include "field/settings/basis.h"

typedef struct {
  int degree;
  int32_t count; /* of splines; 1 along an axis that the samples do not span */
  double lo, hi;
  const double *given; /* the inner knots, each at offset + scale given[i]; null if they are even */
  double offset, scale;
} mf_knots;

/* The options' knots or number of splines, or else knots about `basis.cell` apart. */
mf_knots mf_knots_of(const mf_geometry *geometry, mf_basis basis, int axis);
/* Fails if the options' knots do not suit the geometry. */
bool mf_check_knots(mf_context *context, const mf_geometry *geometry, int degree);

/* Where spline i has its control point: the average of its inner knots. */
double mf_knot_average(const mf_knots *knots, int32_t i);

/* The degree + 1 splines that are not 0 at a position, and their derivatives. */
typedef struct {
  int32_t first;
  double weights[3][MF_MAX_SPLINE_DEGREE + 1];
} mf_splines;

void mf_splines_at(const mf_knots *knots, double x, int order, mf_splines *splines);

#endif
