/* Halo requests. No fixed halo width suits both clusters and voids. So a rank searches the blocks
 * that it holds, and then calls one of these. Each is true if no missing block could have changed
 * the result. Otherwise it requests a few missing blocks, the nearest first, and the caller
 * searches again after the next fetch. In a single process all are true. */
#ifndef MF_SEARCH_DISTRIBUTED_HALO_H
#define MF_SEARCH_DISTRIBUTED_HALO_H

#include "search/balls.h"
#include "search/neighbors.h"

/* After mf_find_nearest has returned `farthest2`. */
bool mf_request_halo_for_nearest(const mf_tree *tree, const mf_query *query, const mf_hits *hits,
                                 double farthest2);
/* After mf_find_in_box has stayed within its limit. */
bool mf_request_halo_for_box(const mf_tree *tree, const mf_box *box);
/* For mf_find_balls_holding at any position from `lo` to `hi`. It requests all that it needs at
 * once. */
bool mf_request_halo_for_balls(const mf_tree *tree, mf_balls balls, const double lo[3],
                               const double hi[3]);

/* Searches for the `wanted` nearest points around a hole, and requests the halo for that search. */
bool mf_request_halo_around(mf_isa isa, const mf_tree *tree, mf_hole hole, int wanted,
                            mf_hits *hits);
/* Requests more of the blocks that may have the `wanted` nearest points of any position in a
 * box. */
void mf_request_halo_for_region(mf_isa isa, const mf_tree *tree, const mf_box *box, int wanted,
                                mf_hits *hits);

/* True if one of this rank's own blocks meets the box. */
bool mf_owns_any_in(const mf_tree *tree, const mf_box *box);

#endif
