/* How much finer than cubes the cells of a grid should be along each side of a box, to follow the
 * metric of the field that it samples. */
#ifndef MF_FIELD_STRETCH_H
#define MF_FIELD_STRETCH_H

#include "field/field.h"

/* stretch[a] is the number of cells per unit length along side a, relative to the longest side, and
 * at least 1. No side gets more than `most` times as many cells as the longest. `map` is the
 * field's metric, in the frame of g. */
void mf_stretch_sides(const mf_geometry *g, mf_matrix map, const mf_vector sides[3], double most,
                      double stretch[3]);

/* For one of a field's arrays, so that the longest side has the most cells. */
static inline void mf_stretch_for(const mf_fitted_array *array, const mf_vector sides[3],
                                  double stretch[3]) {
  mf_stretch_sides(array->geometry, array->in_metric->options.metric.map, sides, 1, stretch);
}

#endif
