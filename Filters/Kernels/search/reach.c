#include "search/reach.h"

#include "base/parallel.h"
#include "search/neighbors.h"

static void *prepare_hits(mf_context *context, const void *job, mf_arena **arena) {
  (void)job;
  mf_hits *hits = mf_arena_take(context, arena, 1, sizeof *hits);
  if (hits)
    *hits = mf_hits_create(context, arena, MF_REACH_NEIGHBORS + 1);
  return hits;
}

static void measure(mf_context *context, void *job, void *hits, int64_t begin, int64_t end) {
  const mf_tree *tree = job;
  double reach2 = 0;
  for (int32_t i = (int32_t)begin; i < end; ++i) {
    double point[3];
    mf_tree_point(tree, i, point);
    const mf_query query = mf_query_nearest(point, MF_REACH_NEIGHBORS + 1, 1.6 * reach2);
    reach2 = MF_DISPATCH(context->isa, mf_find_nearest)(tree, &query, hits);
    /* Off the exact distances of a grid, for the reason given in box.h. */
    tree->reach[i] = 1.0013717 * sqrt(reach2);
  }
}

static float gather_reach(const mf_tree *tree, mf_node *node) {
  double reach = 0;
  if (node->child)
    reach = mf_greater(gather_reach(tree, &tree->nodes[node->child]),
                       gather_reach(tree, &tree->nodes[node->child + 1]));
  else
    for (int32_t i = node->begin; i < node->end; ++i)
      reach = mf_greater(reach, 1.000001 * tree->reach[i]);
  node->reach = (float)reach;
  return node->reach;
}

bool mf_tree_measure_reach(mf_context *context, mf_tree *tree) {
  tree->reach = mf_allocate(context, tree->count, sizeof(double));
  if (!tree->reach ||
      !mf_parallel_for(context, (mf_loop){tree->count, 1024, tree, prepare_hits, measure}))
    return false;
  gather_reach(tree, tree->nodes);
  return true;
}

static inline double radius2(mf_balls balls, double reach) {
  const double radius = balls.factor * reach + balls.distance;
  return reach >= balls.least ? radius * radius : -1;
}

static inline bool holds(const mf_tree *tree, mf_balls balls, int32_t i, const double position[3],
                         double height2) {
  return mf_tree_distance2(tree, i, position) + height2 <= radius2(balls, tree->reach[i]);
}

int mf_find_reaching(const mf_tree *tree, mf_balls balls, const double position[3], double height2,
                     int limit, int32_t *index) {
  int32_t stack[MF_TREE_MAX_DEPTH + 1];
  stack[0] = 0;
  int count = 0;
  for (int top = 1; top > 0 && count < limit;) {
    const mf_node *node = &tree->nodes[stack[--top]];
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
      top += distance2[side] + height2 <= radius2(balls, children[side].reach);
    }
  }
  return count;
}

void mf_mark_reached(const mf_tree *tree, mf_balls balls, int count, double *const x[3],
                     const double *height2, unsigned char *reached) {
  /* The balls that held the last positions mostly hold the next one, which saves the search. */
  enum { RECENT = 8 };
  int32_t recent[RECENT] = {0};
  int last = 0, oldest = 0;
  for (int i = 0; i < count; ++i) {
    const double position[3] = {x[0][i], x[1][i], x[2][i]};
    int tried = 0;
    while (tried < RECENT && !holds(tree, balls, recent[last], position, height2[i]))
      last = (last + 1) % RECENT, ++tried;
    reached[i] =
        tried < RECENT || mf_find_reaching(tree, balls, position, height2[i], 1, &recent[oldest]);
    if (reached[i] && tried == RECENT)
      last = oldest, oldest = (oldest + 1) % RECENT;
  }
}
