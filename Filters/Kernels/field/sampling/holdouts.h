/* Validation across the gaps. Where samples lie in lines or clusters, each is easily predicted from
 * its neighbour, so leave-one-out errors say nothing about the space between. Instead, positions
 * are drawn evenly from the footprint. The site nearest to each is predicted without the sites that
 * are nearer to it than that position is (Mila, Mateu, Pebesma and Meyer, Nearest neighbour
 * distance matching Leave-One-Out Cross-Validation for map validation). */
#ifndef MF_FIELD_SAMPLING_HOLDOUTS_H
#define MF_FIELD_SAMPLING_HOLDOUTS_H

#include "base/ties.h"
#include "field/sampling/probes.h"
#include "search/neighbors.h"

/* Sets the geometry's holdouts. Even samples, and those of one surface, get none. If `source` has
 * holdouts, their positions are reused, since the footprint is that of the source. */
bool mf_draw_holdouts(mf_context *context, mf_geometry *geometry, const mf_geometry *source);

/* Holdout i of `count`: the geometry's own, and beyond those plain leave-one-out at evenly spread
 * sites. */
static inline mf_holdout mf_spread_holdout(const mf_geometry *g, int i, int count) {
  return g->holdouts && i < g->holdout_count ? g->holdouts[i]
                                             : mf_holdout_alone(mf_spread_site(g, i, count));
}

/* True if a site lies in line with its two nearest, which are in these unit directions from it. */
static inline bool mf_is_in_line(mf_vector ahead, mf_vector behind) {
  const double straight =
      MF_OFF_TIES_BY(0.866, 0.0011); /* the cosine of 30 degrees, by which a line may turn */
  return mf_inner(ahead, behind) < -straight;
}

#endif
