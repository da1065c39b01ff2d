#ifndef MF_SURFACE_MESHING_FAIRING_H
#define MF_SURFACE_MESHING_FAIRING_H

#include "surface/cloud/cloud.h"
#include "surface/mesh/mesh.h"

/* Far from the sites, the implicit function only tells the sides. This moves the vertices of filled
 * holes onto the thin plate that continues the surface around them. Needs mesh->nearest. */
bool mf_fair_holes(mf_context *context, const mf_cloud *cloud, mf_mesh *mesh);

#endif
