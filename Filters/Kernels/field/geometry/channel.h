/* Brings one component of an array onto the sites. */
#ifndef MF_FIELD_GEOMETRY_CHANNEL_H
#define MF_FIELD_GEOMETRY_CHANNEL_H

#include "meshless/field.h"

#include "field/geometry/geometry.h"
#include "field/settings/basis.h"

/* Allocates and fills the values of channel->component. A site with several samples gets their
 * weighted mean. Sets the offset, the scale and the trend. */
bool mf_channel_load(mf_context *context, const mf_geometry *geometry, const mf_positions *given,
                     const mf_array *array, mf_channel *channel);

/* With values of their own. */
mf_channel *mf_copy_channels(mf_context *context, const mf_geometry *geometry,
                             const mf_channel *channels, int count);

void mf_free_values(mf_channel *channels, int count);

#endif
