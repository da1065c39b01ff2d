/* An implicit surface goes on past the rim of an open scan, and has pieces that no sample asked
 * for. */
#ifndef MF_SURFACE_MESHING_TRIM_H
#define MF_SURFACE_MESHING_TRIM_H

#include "surface/cloud/cloud.h"
#include "surface/mesh/mesh.h"

/* Removes what is more than `hole_size` spacings from a sample; what is past the samples and joined
 * to such a rim; and the components that hardly any sample lies on. Fills mesh->nearest with sites.
 */
bool mf_trim_surface(mf_context *context, const mf_cloud *cloud, double hole_size, mf_mesh *mesh);

#endif
