/* Where a part is about as thin as the spacing, a site's neighbours lie in no plane and say little
 * about its normal. There the normals are found from the whole shape: the winding number of a
 * closed surface is 1/2 on it, and falls fastest along its normal (after Lin, Shi and Liu, Fast and
 * Globally Consistent Normal Orientation based on the Winding Number Normal Consistency). */
#ifndef MF_SURFACE_CLOUD_WINDING_H
#define MF_SURFACE_CLOUD_WINDING_H

#include "surface/cloud/cloud.h"

/* Improves the oriented normals of such sites. Changes nothing on a surface that is far from
 * closed. */
bool mf_correct_normals_by_winding(mf_context *context, mf_cloud *cloud);

#endif
