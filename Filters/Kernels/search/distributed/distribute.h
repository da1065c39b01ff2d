/* Builds a distributed tree (search/top_tree.h), and fetches its halo. All calls are collective. */
#ifndef MF_SEARCH_DISTRIBUTED_DISTRIBUTE_H
#define MF_SEARCH_DISTRIBUTED_DISTRIBUTE_H

#include "search/top_tree.h"
#include "search/tree.h"

/* Builds the top tree over the `points` of all ranks, and sorts those by block. The caller then
 * assigns the blocks' owners. */
bool mf_top_tree_build(mf_context *context, const mf_team *team, mf_tree *points, mf_tree *tree);

/* Sends the points to their owners, and builds the subtrees. `step` gets the map from the points'
 * sources to their numbers in the tree.
 *
 * With `finds_duplicates`, coincident points are merged. If there were any, step->merges is set,
 * `points` becomes the distinct ones, with the step's places as their sources, and the caller must
 * build the tree again from those. */
bool mf_top_tree_fill(mf_context *context, mf_tree *points, bool finds_duplicates, mf_tree *tree,
                      mf_redistribution_step *step);

/* Fetches the requested blocks. True if any rank had requested some: the searches must then be
 * repeated. */
bool mf_tree_fetch_halo(mf_context *context, mf_tree *tree);

bool mf_reduce_box(mf_context *context, const mf_team *team, mf_box *box);

#endif
