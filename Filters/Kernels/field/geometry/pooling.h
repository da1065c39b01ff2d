/* Under heavy smoothing a patch has to span far more samples than a system can hold. So the samples
 * are pooled in cubes, each of which stands at their centroid with their mean and their weight. */
#ifndef MF_FIELD_GEOMETRY_POOLING_H
#define MF_FIELD_GEOMETRY_POOLING_H

#include "field/basis.h"
#include "field/geometry/geometry.h"

/* Exchanges the reference for one to a geometry of about a quarter of the sites, in the same frame,
 * and the channels' values for those on it. The finest geometry must outlive it. */
bool mf_pool(mf_context *context, mf_geometry **geometry, mf_channel *channels, int count);

/* By how much its spacing is greater. */
static inline double mf_coarsening_of(const mf_geometry *g) { return pow(4, 1.0 / g->frame.rank); }

#endif
