#ifndef MF_SURFACE_MESHING_OUTLINE_H
#define MF_SURFACE_MESHING_OUTLINE_H

#include "surface/cloud/cloud.h"
#include "surface/implicit/implicit.h"
#include "surface/mesh/mesh.h"

/* Adds the polylines on which a function is 0 in the plane of an outline, with their normals. They
 * bridge gaps with a radius of up to `hole_size` spacings, and end with the sites. */
bool mf_trace_outline(mf_context *context, const mf_cloud *cloud, const mf_implicit *function,
                      double cell, double hole_size, mf_mesh *mesh);

#endif
