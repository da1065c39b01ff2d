/* Validation across the gaps. Where samples lie in lines or clusters, each is told by the next, and
 * leaving it out alone says nothing about the space between. So positions are drawn evenly from the
 * footprint, and the sample nearest to each is predicted without all those that are nearer to it
 * than that position is (Mila, Mateu, Pebesma and Meyer, Nearest neighbour distance matching
 * Leave-One-Out Cross-Validation for map validation). */
#ifndef MF_FIELD_GEOMETRY_HOLDOUTS_H
#define MF_FIELD_GEOMETRY_HOLDOUTS_H

#include "field/geometry/probes.h"
#include "search/neighbors.h"

/* Sets the geometry's holdouts. Even samples, and those of one surface, get none. If it is made
 * from a `source` that has some, it takes their positions, since that has the footprint. */
bool mf_draw_holdouts(mf_context *context, mf_geometry *geometry, const mf_geometry *source);

/* A holdout of the site alone. */
static inline mf_holdout mf_holdout_alone(int32_t site) {
  return (mf_holdout){site, .radius = 0.01 * MF_COINCIDENT};
}

/* Number i of `count`: one of the geometry's own while there are any, and otherwise a site alone.
 */
static inline mf_holdout mf_spread_holdout(const mf_geometry *g, int i, int count) {
  return g->holdouts && i < g->holdout_count ? g->holdouts[i]
                                             : mf_holdout_alone(mf_spread_site(g, i, count));
}

/* True if a site lies in line with its two nearest, which are in these unit directions from it. */
static inline bool mf_is_in_line(mf_vector ahead, mf_vector behind) {
  const double straight = 0.8671; /* the cosine of 30 degrees, by which a line may turn */
  return mf_inner(ahead, behind) < -straight;
}

static inline mf_hole mf_hole_of(const mf_geometry *g, mf_holdout holdout) {
  mf_hole hole = {.radius2 = holdout.radius * holdout.radius};
  mf_tree_point(&g->tree, holdout.site, hole.centre);
  return hole;
}

#endif
