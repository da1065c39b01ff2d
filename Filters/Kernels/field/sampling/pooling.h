/* Under heavy smoothing a patch has to span far more samples than a system can hold. So the samples
 * are pooled in cubes, each of which stands at their centroid with their mean and their weight. */
#ifndef MF_FIELD_SAMPLING_POOLING_H
#define MF_FIELD_SAMPLING_POOLING_H

#include "field/geometry/geometry.h"
#include "field/settings/basis.h"

/* Replaces *geometry by one with about a quarter of the sites, in the same frame, and the channels'
 * values by the pooled ones. It releases the caller's reference to the old geometry, and returns
 * one to the new. The geometry that was pooled first must outlive it. */
bool mf_pool(mf_context *context, mf_geometry **geometry, mf_channel *channels, int count);

/* The factor by which one pooling widens the spacing. */
static inline double mf_coarsening_of(const mf_geometry *g) { return pow(4, 1.0 / g->frame.rank); }

#endif
