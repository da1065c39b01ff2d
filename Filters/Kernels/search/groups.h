/* Cuts a tree's points into small, compact groups, which are the same on any number of ranks. */
#ifndef MF_SEARCH_GROUPS_H
#define MF_SEARCH_GROUPS_H

#include "search/tree.h"

enum { MF_LARGEST_GROUP = 64 };

typedef struct {
  int count;
  int32_t *points;
  mf_box box;
} mf_group;

/* Accepts a group, or returns false to have it halved. A single point is never halved. */
typedef bool mf_group_taker(void *user, const mf_group *group);

/* Passes a node's points to `take` as one group, and recursively the halves of each group that it
 * refuses. This rank must hold the node. */
void mf_split_into_groups(const mf_tree *tree, const mf_node *node, mf_group_taker *take,
                          void *user);

/* The point that is nearest to the middle of a group's box. */
int32_t mf_central_point(const mf_tree *tree, const mf_group *group);

#endif
