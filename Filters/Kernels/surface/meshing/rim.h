/* The borders of a triangle mesh. */
#ifndef MF_SURFACE_MESHING_RIM_H
#define MF_SURFACE_MESHING_RIM_H

#include "surface/meshing/seams.h"

bool mf_mark_rim(mf_context *context, const mf_mesh *mesh, unsigned char *on_rim);

/* For each point of a manifold, the next along its rim, or -1. The caller frees the result. */
int32_t *mf_link_rims(mf_context *context, const mf_mesh *mesh);

/* Removes the points without keep[point], and overwrites `keep`. A cut can leave two fans of
 * triangles that meet in one vertex only. Such a vertex goes too, so that a manifold stays one. */
bool mf_cut_mesh(mf_context *context, const mf_team *team, mf_mesh *mesh, unsigned char *keep);

#endif
