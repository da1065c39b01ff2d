/* Creates a geometry from the caller's samples, and those that an array needs in its place. */
#ifndef MF_FIELD_SETUP_CREATE_H
#define MF_FIELD_SETUP_CREATE_H

#include "field/geometry/geometry.h"

/* mf_geometry_create within another call. `method` replaces that of the options, unless it is null.
 * Returns null without a failure for cells that enclose nothing. */
mf_geometry *mf_geometry_of(mf_context *context, const mf_options *options,
                            const struct mf_method_table *method, mf_positions given);

/* The geometry of the samples with usable[i], for an array with missing values. */
mf_geometry *mf_geometry_subset(mf_context *context, const mf_geometry *whole, const bool *usable);

/* The geometry of the same samples as `plain`, which is `whole` or a subset of it, in a metric. */
mf_geometry *mf_geometry_variant(mf_context *context, const mf_geometry *whole,
                                 const mf_geometry *plain, mf_metric metric);

/* The same samples and elements, planned for the RBF patches instead of the cells: see
 * field/bare_points.h. `geometry` is `whole` or a subset of it, and caches and owns the result. */
mf_geometry *mf_bare_geometry(mf_context *context, const mf_geometry *whole, mf_geometry *geometry);

#endif
