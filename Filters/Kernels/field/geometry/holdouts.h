/* Validation across the gaps. Where samples lie in lines or clusters, each is told by the next, and
 * leaving it out alone says nothing about the space between. So positions are drawn evenly from the
 * footprint, and the sample nearest to each is predicted without all those that are nearer to it
 * than that position is (Mila, Mateu, Pebesma and Meyer, Nearest neighbour distance matching
 * Leave-One-Out Cross-Validation for map validation). */
#ifndef MF_FIELD_GEOMETRY_HOLDOUTS_H
#define MF_FIELD_GEOMETRY_HOLDOUTS_H

#include "field/geometry/geometry.h"
#include "search/neighbors.h"

/* Sets the geometry's holdouts. Even samples, and those of one surface, get none. If it is made
 * from a `source` that has some, it takes their positions, since that has the footprint. */
bool mf_draw_holdouts(mf_context *context, mf_geometry *geometry, const mf_geometry *source);

/* A holdout of the site alone. */
static inline mf_holdout mf_holdout_alone(int32_t site) {
  return (mf_holdout){site, .radius = 0.01 * MF_COINCIDENT};
}

static inline mf_hole mf_hole_of(const mf_geometry *g, mf_holdout holdout) {
  mf_hole hole = {.radius2 = holdout.radius * holdout.radius};
  mf_tree_point(&g->tree, holdout.site, hole.centre);
  return hole;
}

#endif
