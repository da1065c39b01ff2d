#ifndef MF_SURFACE_CLOUD_ORIENTATION_H
#define MF_SURFACE_CLOUD_ORIENTATION_H

#include "surface/cloud/cloud.h"

/* Turns normals so that neighbours agree, and each closed component faces outward. Those with
 * trusted[site] keep their sides if they agree already; `trusted` may be null. Counts the trusted
 * ones that are turned. */
bool mf_orient_normals(mf_context *context, mf_cloud *cloud, const bool *trusted, int64_t *turned);

#endif
