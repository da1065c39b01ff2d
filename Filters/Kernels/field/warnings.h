/* Tells the user of samples that were probably not fitted as they were meant. */
#ifndef MF_FIELD_WARNINGS_H
#define MF_FIELD_WARNINGS_H

#include "field/field.h"

/* Many coincident samples have differing values. `first` is the array's first channel on the
 * geometry. */
bool mf_warn_of_merging(mf_context *context, const mf_geometry *geometry, const mf_positions *given,
                        const mf_array *array, const mf_channel *first);

/* An axis is so short that it was taken as flat, and the array is predicted badly. */
void mf_warn_of_flat_axis(mf_context *context, const mf_fitted_array *array);

#endif
