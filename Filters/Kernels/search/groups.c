#include "search/groups.h"

/* NOLINTNEXTLINE(readability-non-const-parameter): it reorders the points */
static void offer(const mf_tree *tree, int32_t *points, int count, mf_group_taker *take,
                  void *user) {
  mf_group group = {count, points, mf_box_empty()};
  for (int i = 0; i < count; ++i)
    mf_box_add(&group.box,
               (double[3]){tree->x[0][points[i]], tree->x[1][points[i]], tree->x[2][points[i]]});
  if (take(user, &group) || count == 1)
    return;
  const int axis = mf_box_split_axis(&group.box);
  const double position = mf_box_split_position(&group.box, axis);
  int lower = 0;
  for (int i = 0; i < count; ++i) {
    const int32_t point = points[i];
    points[i] = points[lower], points[lower] = point;
    lower += tree->x[axis][point] <= position;
  }
  lower = lower % count ? lower : count / 2; /* one rounding step apart */
  offer(tree, points, lower, take, user);
  offer(tree, points + lower, count - lower, take, user);
}

void mf_split_into_groups(const mf_tree *tree, const mf_node *node, mf_group_taker *take,
                          void *user) {
  int32_t points[MF_LARGEST_GROUP];
  for (int32_t first = node->begin; first < node->end; first += MF_LARGEST_GROUP) {
    int count = 0;
    for (; count < MF_LARGEST_GROUP && first + count < node->end; ++count)
      points[count] = first + count;
    offer(tree, points, count, take, user);
  }
}

int32_t mf_central_point(const mf_tree *tree, const mf_group *group) {
  double centre[3], least = INFINITY;
  mf_box_centre_off_ties(&group->box, centre);
  int32_t best = group->points[0];
  for (int i = 0; i < group->count; ++i) {
    const double distance2 = mf_tree_distance2(tree, group->points[i], centre);
    best = distance2 < least ? group->points[i] : best;
    least = mf_lesser(least, distance2);
  }
  return best;
}
