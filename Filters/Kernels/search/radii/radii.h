/* A point's neighbour radius is the distance to its MF_RADIUS_NEIGHBORS-th nearest neighbour. It is
 * the local length scale, whatever the density or the dimension of the data there. */
#ifndef MF_SEARCH_RADII_RADII_H
#define MF_SEARCH_RADII_RADII_H

#include "search/tree.h"

enum { MF_RADIUS_NEIGHBORS = 12 };

/* Sets the tree's `neighbor_radius`, and each node's `max_radius`. Collective. */
bool mf_measure_neighbor_radii(mf_context *context, mf_tree *tree);

/* True for a point that is far sparser than most of those around it. Predicting it from them is
 * extrapolation, so its error says nothing about how well a basis interpolates. */
static inline bool mf_is_isolated(const mf_tree *tree, int32_t point, const int32_t *around,
                                  int count) {
  int denser = 0, others = 0;
  /* This stops once too few are left to make two thirds. */
  for (int i = 0; i < count; ++i) {
    denser += 4 * tree->neighbor_radius[around[i]] < tree->neighbor_radius[point];
    others += around[i] != point;
    if (3 * (others - denser) >= count)
      return false;
  }
  return 3 * denser > 2 * others;
}

#endif
