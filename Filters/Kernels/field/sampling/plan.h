/* The two steps that complete a geometry once its points are listed: building the tree of its
 * sites, and planning the fit. */
#ifndef MF_FIELD_SAMPLING_PLAN_H
#define MF_FIELD_SAMPLING_PLAN_H

#include "field/geometry/geometry.h"

/* Builds the tree of the points that are listed in geometry->tree, merging coincident ones into
 * sites. Their sources must be below `count`, which is the length of geometry->site. */
bool mf_index_sites(mf_context *context, mf_geometry *geometry, int64_t count);

/* The same, and measures their neighbour radii. */
bool mf_index_sites_with_radii(mf_context *context, mf_geometry *geometry, int64_t count);

/* Measures how the sites lie (remote sites, gaps, holdouts), and calls the method's `plan`.
 * `source` is the geometry that this one is derived from, or null. */
bool mf_plan_geometry(mf_context *context, mf_geometry *geometry, const mf_geometry *source);

#endif
