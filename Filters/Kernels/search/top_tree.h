/* A tree whose points are distributed over several ranks. It is the tree that a single process
 * would build, and its points have the same numbers. The top tree is replicated on all ranks. Its
 * leaves are the blocks of a decomposition, with a few hundred points each. The subtree of a block
 * exists only on the ranks that hold it, and searches elsewhere skip it. */
#ifndef MF_SEARCH_TOP_TREE_H
#define MF_SEARCH_TOP_TREE_H

#include "base/ranks/decomposition.h"
#include "search/tree.h"

typedef struct {
  int32_t node;
  int depth;
  int32_t contributed; /* the block's points that came from this rank */
} mf_block_root;

/* The replicated part of the tree. */
typedef struct mf_top_tree {
  mf_decomposition blocks;
  mf_block_root *roots; /* of the blocks */
  /* The block at each top node, or -1 above the blocks; top nodes come first in the tree. */
  int32_t *block_at;
  int64_t node_count, node_capacity;
} mf_top_tree;

static inline const mf_decomposition *mf_tree_decomposition(const mf_tree *tree) {
  return tree->top ? &tree->top->blocks : NULL;
}

/* The steps of mf_tree_build, which the distributed build calls one by one. */
mf_node mf_tree_node(const mf_tree *tree, int32_t begin, int32_t end);
bool mf_can_split(const mf_box *box, int depth, double coincident2);
/* Moves the points of a node's lower half to its front, and returns their end. */
int32_t mf_tree_partition(const mf_tree *tree, const mf_node *node);
/* Builds the subtrees of the blocks that are newly held. If the tree has no `source`, their points
 * must already be in tree order. */
bool mf_tree_grow_blocks(mf_context *context, mf_tree *tree);
/* Moves the distinct points under a node to its front, and returns their end. site[source] becomes
 * the source of the point that stands for each, until mf_tree_list_sites makes that its place. */
int32_t mf_tree_merge(mf_tree *tree, const mf_node *node, int32_t *site);
void mf_tree_list_sites(const mf_tree *tree, int32_t begin, int32_t distinct_end, int32_t end,
                        int32_t *site);

#endif
