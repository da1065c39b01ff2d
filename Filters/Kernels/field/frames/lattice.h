/* Recognises points that are exactly the nodes of an axis-aligned grid, in any order. */
#ifndef MF_FIELD_FRAMES_LATTICE_H
#define MF_FIELD_FRAMES_LATTICE_H

#include "field/frames/frame.h"

/* The points are given in `frame`. If they are such a grid, the frame is changed so that they are
 * whole numbers, `nodes` gets the counts along its axes, and site[source] each point's node. False
 * if they are not, and after a failure. With a team, the caller must still check that no two ranks
 * have the same node. */
bool mf_find_lattice(mf_context *context, const mf_team *team, const mf_tree *points, double noise,
                     mf_frame *frame, int64_t nodes[3], int32_t *site);

#endif
