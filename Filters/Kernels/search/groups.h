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

/* False has the group halved, unless it is a single point. */
typedef bool mf_group_taker(void *user, const mf_group *group);

/* Offers the points of a node that is held as one group, and then the halves of what is refused. */
void mf_split_into_groups(const mf_tree *tree, const mf_node *node, mf_group_taker *take,
                          void *user);

/* The point that is nearest to the middle of a group's box. */
int32_t mf_central_point(const mf_tree *tree, const mf_group *group);

#endif
