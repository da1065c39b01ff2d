/* Fits the levels of a part, the coarsest first, and its patches that have their own metric. */
#ifndef MF_FIELD_METHODS_BLENDED_LEVEL_FITS_H
#define MF_FIELD_METHODS_BLENDED_LEVEL_FITS_H

#include "field/methods/blended/blend.h"

/* Of the patches that interpolate the samples. */
typedef struct {
  atomic_llong fitted, replaced; /* those that needed a safer kernel */
} mf_patch_counts;

bool mf_fit_levels(mf_context *context, const mf_part *part, mf_patch_counts *counts);

#endif
