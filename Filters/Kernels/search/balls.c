#include "search/balls.h"

static inline bool holds(const mf_tree *tree, mf_balls balls, int32_t i, const double position[3],
                         double height2) {
  return mf_tree_distance2(tree, i, position) + height2 <= mf_ball_radius2_at(tree, balls, i);
}

int mf_find_balls_holding(const mf_tree *tree, mf_balls balls, const double position[3],
                          double height2, int limit, int32_t *index) {
  int32_t stack[MF_TREE_MAX_DEPTH + 1];
  stack[0] = 0;
  int count = 0;
  for (int top = 1; top > 0 && count < limit;) {
    const mf_node *node = &tree->nodes[stack[--top]];
    if (node->child == MF_ABSENT)
      continue;
    if (!node->child) {
      for (int32_t i = node->begin; i < node->end && count < limit; ++i)
        if (holds(tree, balls, i, position, height2))
          index[count++] = i;
      continue;
    }
    const mf_node *children = &tree->nodes[node->child];
    const double distance2[2] = {mf_box_distance2(&children[0].box, position),
                                 mf_box_distance2(&children[1].box, position)};
    const int nearer = distance2[1] < distance2[0];
    for (int turn = 1; turn >= 0; --turn) {
      const int side = nearer ^ turn;
      stack[top] = node->child + side;
      top += distance2[side] + height2 <= mf_ball_radius2(balls, children[side].max_radius);
    }
  }
  return count;
}
