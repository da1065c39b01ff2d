/* Bounds on a field. Within a narrow band along a bound the field is bent so that it meets the
 * bound with no slope and no curvature, and beyond the bound it stays there. No sample lies within
 * the band, so the field still interpolates, and everywhere else it is as it was.
 *
 * A field that only comes to the bound at the rim of its samples, as a speed does at a wall, keeps
 * its slope there. It gets no band, and is cut off beyond. The same holds for a fit whose estimated
 * error is only rounding. */
#ifndef MF_FIELD_VALUES_BOUNDS_H
#define MF_FIELD_VALUES_BOUNDS_H

#include "field/jets/jet_block.h"
#include "field/values/transform.h"

/* Sets each channel's bounds. The channels are on `support`. The array is the encoded one, and the
 * error is in its units or else negative. It is collective. */
void mf_set_bounds(mf_context *context, mf_sampled s, const mf_geometry *support,
                   const mf_transform *t, double error, mf_channel *channels);

/* Applies a channel's bounds to its jets in one row of a block. */
void mf_apply_bounds(const mf_channel *channel, const mf_jet_block *block, int row);

#endif
