/* On some meshes the default method does better without the cells: the elements of a curved surface
 * know nothing off it, and slivers give noisy Hessians. So where the values are smooth, the bare
 * points are fitted too. That fit is used if it predicts the samples better, and agrees with the
 * elements on every cell. The second test fails where it would leak through a thin wall. */
#ifndef MF_FIELD_BARE_POINTS_H
#define MF_FIELD_BARE_POINTS_H

#include "field/field.h"

bool mf_may_try_bare_points(const mf_geometry *geometry);

/* The field of the bare points if it passes both tests, and otherwise null. */
mf_field *mf_fit_bare_points_if_better(mf_context *context, const mf_geometry *whole,
                                       mf_geometry *geometry, const mf_array *array);

#endif
