/* What serial code needs to know about MPI. In a single process the team is null, every reduction
 * returns its argument, and all sites are the process's own: mf_own_site_count is g->sites,
 * mf_own_site(g, k) is k, and mf_owns_site is true. The exchanges are in field/distributed/. */
#ifndef MF_FIELD_GEOMETRY_RANKS_H
#define MF_FIELD_GEOMETRY_RANKS_H

#include "base/ranks/route.h"
#include "field/geometry/geometry.h"
#include "search/top_tree.h"

/* One rank's part in a distributed geometry. */
typedef struct mf_distribution {
  mf_team team;
  /* Of the contour for which the ranks divide the volume; 0 if each has named its region
   * instead. */
  int resolution;
  /* Where the rank evaluates, and its tile of space, in the caller's coordinates. */
  mf_box wanted, tile;
  mf_box region;            /* a box around `wanted`, in the frame */
  mf_decomposition lattice; /* of a lattice's nodes; that of a tree is in the tree */
  int step_count;
  mf_redistribution_step steps[2]; /* from the samples to the sites */
} mf_distribution;

/* A new distribution for the same team and region; null for null. */
mf_distribution *mf_distribution_like(mf_context *context, const mf_distribution *like);

void mf_distribution_free(mf_distribution *distribution);

static inline const mf_team *mf_team_of(const mf_geometry *g) {
  return g->distribution ? &g->distribution->team : NULL;
}

static inline const mf_decomposition *mf_decomposition_of(const mf_geometry *g) {
  return g->distribution && g->is_lattice ? &g->distribution->lattice
                                          : mf_tree_decomposition(&g->tree);
}

/* The sites that this rank owns are mf_own_site(g, k), for k below this count. */
static inline int64_t mf_own_site_count(const mf_geometry *g) {
  return mf_own_count(mf_decomposition_of(g), g->sites);
}

static inline int64_t mf_own_site(const mf_geometry *g, int64_t k) {
  return mf_own_item(mf_decomposition_of(g), k);
}

static inline bool mf_owns_site(const mf_geometry *g, int64_t site) {
  return mf_owns_item(mf_decomposition_of(g), site);
}

/* Writes the steps that take values from the samples to their sites, and returns their count. They
 * borrow the geometry's arrays. */
int mf_steps_to_sites(const mf_geometry *geometry, mf_redistribution_step steps[2]);

/* mf_redistribute along those steps: the weighted mean of each site's samples, and their total
 * weight. */
bool mf_move_to_sites(mf_context *context, const mf_geometry *geometry, mf_payload payload,
                      double **means, double **totals);

#endif
