/* Gives a new geometry its frame and its sites, which form a lattice or a tree. */
#ifndef MF_FIELD_SETUP_FIND_SITES_H
#define MF_FIELD_SETUP_FIND_SITES_H

#include "field/geometry/geometry.h"

/* Takes the samples of `whole`, or the geometry's own if that is null. Null `usable` takes all. */
bool mf_find_sites(mf_context *context, mf_geometry *geometry, const mf_geometry *whole,
                   const bool *usable);

/* Takes the samples that `plain` has, in the metric that the geometry's options name. */
bool mf_find_sites_in_metric(mf_context *context, mf_geometry *geometry, const mf_positions *given,
                             const mf_geometry *plain);

#endif
