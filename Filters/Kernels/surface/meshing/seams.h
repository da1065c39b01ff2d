/* The parts of one iso-surface on several ranks. A vertex has the same key on each: twice the
 * number of its edge among those of all levels, plus 1 if it lies on a seam between two parts. */
#ifndef MF_SURFACE_MESHING_SEAMS_H
#define MF_SURFACE_MESHING_SEAMS_H

#include "base/ranks/collectives.h"
#include "surface/mesh/mesh.h"

/* For the vertices on seams, sets keep[point] to 0 where the triangles of all ranks form several
 * fans, and to 1 elsewhere. */
bool mf_check_seams(mf_context *context, const mf_team *team, const mf_mesh *mesh,
                    unsigned char *keep);

/* Numbers the connected components of the whole surface, in the order of their least keys. */
bool mf_label_by_keys(mf_context *context, const mf_team *team, mf_mesh *mesh);

#endif
