/* One tree over the points of several ranks. It is the tree that one process would build, with the
 * same numbers for its points. Every rank has its top, the crown, which ends in pages of a few
 * hundred points. Below a page that a rank does not hold there is nothing, and searches pass over
 * it. */
#ifndef MF_SEARCH_SHARED_CROWN_H
#define MF_SEARCH_SHARED_CROWN_H

#include "search/tree.h"

/* Builds the crown over all ranks' `points`, and orders those by page. The owners are left open. */
bool mf_crown_build(mf_context *context, const mf_team *team, mf_tree *points, mf_tree *tree);

/* Once the pages have owners, takes the points to them and completes the tree. The hop leads from
 * the points' sources to their numbers. If it merges, which only `finds_twins` allows, the tree is
 * void: `points` then becomes the distinct ones, with the hop's places as their sources. */
bool mf_crown_fill(mf_context *context, mf_tree *points, bool finds_twins, mf_tree *tree,
                   mf_hop *hop);

/* Fetches the pages that have been claimed. True if any rank had claimed some, so that what it was
 * doing must be done again. */
bool mf_tree_fetch(mf_context *context, mf_tree *tree);

bool mf_reduce_box(mf_context *context, const mf_team *team, mf_box *box);

#endif
