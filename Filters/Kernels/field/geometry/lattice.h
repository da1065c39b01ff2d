/* Recognises points that are exactly the nodes of an axis-aligned grid, in any order. */
#ifndef MF_FIELD_GEOMETRY_LATTICE_H
#define MF_FIELD_GEOMETRY_LATTICE_H

#include "field/geometry/frame.h"

/* The points are given in `frame`. If they are such a grid, the frame becomes the one in which they
 * are whole numbers, `nodes` gets their counts along its axes, and site[source] each one's index.
 * False if they are not, and after a failure. It is left to a team to see that no node is taken
 * twice. */
bool mf_find_lattice(mf_context *context, const mf_team *team, const mf_tree *points, double noise,
                     mf_frame *frame, int64_t nodes[3], int32_t *site);

#endif
