
#include "search/balls.h"
#include "search/chunks_lanes.h"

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
  /* A rank has the radii only of the leaves that reach its region. */
  if (leaf->child == MF_ABSENT ||
      mf_box_distance2(&leaf->box, position) > mf_ball_radius2(balls, leaf->max_radius))
    return -1;
  int32_t found = -1;
  for (int32_t i = leaf->begin; i < leaf->end; i += MF_LANES) {
    const mf_vec neighbor_radius = mf_load((balls.radii ? balls.radii : tree->neighbor_radius) + i),
                 radius = balls.factor * neighbor_radius + balls.distance;
    const unsigned holding =
        mf_at_most(distance2_from(tree->x, i, position) + height2, radius * radius) &
        mf_at_most(mf_splat(balls.least), neighbor_radius) & mf_lanes_before(i, leaf->end);
    found = holding ? i + 31 - __builtin_clz(holding) : found;
  }
  return found;
}

typedef struct {
  const mf_tree *tree;
  mf_balls balls;
  double *const *x;
  const double *height2;
} marking;

/* Bit i is set if a point's ball holds position begin + i. */
MF_INLINE uint64_t held_by(const marking *m, int32_t point, int begin, int end) {
  double centre[3];
  mf_tree_point(m->tree, point, centre);
  const mf_vec radius2 = mf_splat(mf_ball_radius2_at(m->tree, m->balls, point));
  uint64_t held = 0;
  for (int i = begin; i < end; i += MF_LANES)
    held |= (uint64_t)mf_at_most(distance2_from(m->x, i, centre) + mf_load(m->height2 + i), radius2)
            << (unsigned)(i - begin);
  return held;
}

/* Clears the bits of the positions of a chunk that a ball under the node holds. */
static uint64_t search_chunk(const marking *m, const mf_node *node, const mf_box *box, int begin,
                             int end, uint64_t open) {
  if (!open || node->child == MF_ABSENT ||
      mf_boxes_distance2(&node->box, box) > mf_ball_radius2(m->balls, node->max_radius))
    return open;
  for (int half = 0; node->child && half < 2; ++half)
    open = search_chunk(m, &m->tree->nodes[node->child + half], box, begin, end, open);
  for (int32_t i = node->begin; !node->child && open && i < node->end; ++i) {
    double centre[3];
    mf_tree_point(m->tree, i, centre);
    if (mf_box_distance2(box, centre) <= mf_ball_radius2_at(m->tree, m->balls, i))
      open &= ~held_by(m, i, begin, end);
  }
  return open;
}

/* Among even points, a ball from a position's own leaf holds it and many of the next. */
static uint64_t try_own_leaves(const marking *m, path *last, int begin, int end, uint64_t open) {
  for (uint64_t untried = open, misses = 0; untried && misses < 2;
       untried &= (untried - 1) & open) {
    const int i = begin + __builtin_ctzll(untried);
    const double position[3] = {m->x[0][i], m->x[1][i], m->x[2][i]};
    const int32_t ball =
        find_in_leaf(m->tree, m->balls, move_to(m->tree, last, position), position, m->height2[i]);
    misses = ball < 0 ? misses + 1 : 0;
    open &= ball < 0 ? open : ~held_by(m, ball, begin, end);
  }
  return open;
}

/* Positions that lie far apart are sought one by one. */
static uint64_t search_open(const marking *m, const mf_node *near, int begin, int end,
                            uint64_t open) {
  mf_box box = mf_box_empty();
  for (uint64_t rest = open; rest; rest &= rest - 1) {
    const int i = begin + __builtin_ctzll(rest);
    mf_box_add(&box, (double[3]){m->x[0][i], m->x[1][i], m->x[2][i]});
  }
  if (mf_box_diagonal2(&box) < 256 * mf_ball_radius2(m->balls, near->max_radius))
    return search_chunk(m, m->tree->nodes, &box, begin, end, open);
  for (uint64_t rest = open; rest; rest &= rest - 1) {
    const int i = begin + __builtin_ctzll(rest);
    if (mf_find_balls_holding(m->tree, m->balls, (double[3]){m->x[0][i], m->x[1][i], m->x[2][i]},
                              m->height2[i], 1, &(int32_t){0}))
      open &= ~(rest & -rest);
  }
  return open;
}

void MF_TUNED(mf_mark_in_balls)(const mf_tree *tree, mf_balls balls, int count, double *const x[3],
                                const double *height2, unsigned char *reached) {
  const marking m = {tree, balls, x, height2};
  path last = {0, {tree->nodes}};
  for (int begin = 0; begin < count; begin += MF_CHUNK) {
    const int end = count - begin < MF_CHUNK ? count : begin + MF_CHUNK;
    uint64_t open = 0;
    for (int i = begin; i < end; ++i)
      open |= (uint64_t)!reached[i] << (unsigned)(i - begin);
    open = try_own_leaves(&m, &last, begin, end, open);
    open = open ? search_open(&m, last.nodes[last.depth], begin, end, open) : 0;
    for (int i = begin; i < end; ++i)
      reached[i] = !(open >> (unsigned)(i - begin) & 1U);
  }
}
