#include "search/reach.h"

#include "base/lanes.h"

MF_INLINE mf_vec distance2_from(double *const x[3], int i, const double point[3]) {
  const mf_vec dx = mf_load(x[0] + i) - point[0], dy = mf_load(x[1] + i) - point[1],
               dz = mf_load(x[2] + i) - point[2];
  return dx * dx + dy * dy + dz * dz;
}

double MF_TUNED(mf_kth_distance2)(double *const x[3], int count, const double point[3], int k,
                                  double limit2, double *scratch) {
  int found = 0;
  for (int i = 0; i < count; i += MF_LANES) {
    const mf_vec distance2 = distance2_from(x, i, point);
    found += mf_compress(scratch + found, mf_at_most(distance2, mf_splat(limit2)), distance2);
  }
  mf_store(scratch + found, mf_splat(INFINITY));
  return mf_kth_least(scratch, found, k);
}

/* The way down to the leaf of the last position, from which the next leaf is a few steps away. */
typedef struct {
  int depth;
  const mf_node *nodes[MF_TREE_MAX_DEPTH + 1];
} path;

MF_INLINE const mf_node *move_to(const mf_tree *tree, path *p, const double position[3]) {
  int depth = p->depth;
  while (depth > 0 && mf_box_distance2(&p->nodes[depth]->box, position) > 0)
    --depth;
  const mf_node *node = p->nodes[depth];
  while (node->child > 0 && node->end - node->begin > 2 * MF_TREE_BUCKET) {
    const int axis = mf_box_split_axis(&node->box);
    node = &tree->nodes[node->child + (position[axis] > mf_box_split_position(&node->box, axis))];
    p->nodes[++depth] = node;
  }
  p->depth = depth;
  return node;
}

/* A point of a leaf whose ball holds the position, or -1. It takes the last, since both the leaf
 * and a grid's positions are in rising order, and so that one holds most of those to come. */
MF_INLINE int32_t find_in_leaf(const mf_tree *tree, mf_balls balls, const mf_node *leaf,
                               const double position[3], double height2) {
  int32_t found = -1;
  for (int32_t i = leaf->begin; leaf->child != MF_ABSENT && i < leaf->end; i += MF_LANES) {
    const mf_vec reach = mf_load(tree->reach + i), radius = balls.factor * reach + balls.distance;
    const unsigned holding =
        mf_at_most(distance2_from(tree->x, i, position) + height2, radius * radius) &
        mf_at_most(mf_splat(balls.least), reach) & mf_lanes_before(i, leaf->end);
    found = holding ? i + 31 - __builtin_clz(holding) : found;
  }
  return found;
}

void MF_TUNED(mf_mark_reached)(const mf_tree *tree, mf_balls balls, int count, double *const x[3],
                               const double *height2, unsigned char *reached) {
  /* A ball that holds one position holds many of the next, which then need no search. */
  enum { WINDOW = 1024 };
  path last = {0, {tree->nodes}};
  for (int first = 0; first < count; first += WINDOW) {
    const int end = count - first < WINDOW ? count : first + WINDOW;
    unsigned char held[WINDOW / MF_LANES] = {0};
    for (int i = first; i < end; ++i) {
      const unsigned place = (unsigned)(i - first);
      reached[i] = held[place / MF_LANES] >> place % MF_LANES & 1U;
      if (reached[i])
        continue;
      const double position[3] = {x[0][i], x[1][i], x[2][i]};
      int32_t ball =
          find_in_leaf(tree, balls, move_to(tree, &last, position), position, height2[i]);
      if (ball < 0 && !mf_find_reaching(tree, balls, position, height2[i], 1, &ball))
        continue;
      reached[i] = 1;
      double centre[3];
      mf_tree_point(tree, ball, centre);
      const mf_vec radius2 = mf_splat(mf_ball_radius2(balls, tree->reach[ball]));
      for (int j = mf_floor_lanes(i); j < end; j += MF_LANES)
        held[(unsigned)(j - first) / MF_LANES] |=
            (unsigned char)mf_at_most(distance2_from(x, j, centre) + mf_load(height2 + j), radius2);
    }
  }
}
