/* Each is true if a search that was just made has missed nothing in the pages that this rank lacks.
 * Otherwise it claims a few of those, the nearest first. In a tree of one process all are true. */
#ifndef MF_SEARCH_SHARED_CLAIMS_H
#define MF_SEARCH_SHARED_CLAIMS_H

#include "search/neighbors.h"
#include "search/reach.h"

/* After mf_find_nearest has returned `farthest2`. */
bool mf_claim_nearest(const mf_tree *tree, const mf_query *query, const mf_hits *hits,
                      double farthest2);
/* After mf_find_in_box has stayed within its limit. */
bool mf_claim_box(const mf_tree *tree, const mf_box *box);
/* For mf_find_reaching at any position from `lo` to `hi`. This one claims all that it needs at
 * once. */
bool mf_claim_reaching(const mf_tree *tree, mf_balls balls, const double lo[3], const double hi[3]);

/* Searches for the `wanted` nearest around a hole, and claims for that. */
bool mf_claim_around(mf_isa isa, const mf_tree *tree, mf_hole hole, int wanted, mf_hits *hits);
/* Claims towards the `wanted` nearest points of every position in a box. */
void mf_claim_neighborhoods(mf_isa isa, const mf_tree *tree, const mf_box *box, int wanted,
                            mf_hits *hits);

/* True if a page of this rank's own meets the box. */
bool mf_owns_any_in(const mf_tree *tree, const mf_box *box);

#endif
