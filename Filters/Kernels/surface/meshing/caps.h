#ifndef MF_SURFACE_MESHING_CAPS_H
#define MF_SURFACE_MESHING_CAPS_H

#include "surface/cloud/cloud.h"
#include "surface/mesh/mesh.h"

/* Closes each hole in a trimmed manifold mesh that is nowhere wider than one with a radius of
 * `hole_size` spacings. They arise where a thin tip runs on past its last sample and is cut off. */
bool mf_cap_holes(mf_context *context, const mf_cloud *cloud, double hole_size, mf_mesh *mesh);

#endif
