#include "search/reach.h"

#include "base/parallel.h"
#include "search/neighbors.h"

enum { MAX_CANDIDATES = 512 };

typedef struct {
  mf_hits hits;
  /* The points around one leaf, among which most of its points find their neighbours. */
  int32_t candidates[MAX_CANDIDATES + MF_PAD];
  double x[3][MAX_CANDIDATES + MF_PAD], distance2[MAX_CANDIDATES + 2 * MF_PAD];
  double typical2; /* the mean squared reach in the last leaf */
} scratch;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  (void)job;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    s->hits = mf_hits_create(context, arena, MF_REACH_NEIGHBORS + 1);
  return s;
}

/* Gathers the points within `margin` of a leaf's box; none if there are too many. */
static int gather_candidates(mf_isa isa, const mf_tree *tree, mf_box box, double margin,
                             scratch *s) {
  for (int a = 0; a < 3; ++a)
    box.lo[a] -= margin, box.hi[a] += margin;
  const int count = MF_DISPATCH(isa, mf_find_in_box)(tree, &box, MAX_CANDIDATES, s->candidates);
  if (count > MAX_CANDIDATES)
    return 0;
  for (int a = 0; a < 3; ++a) {
    for (int i = 0; i < count; ++i)
      s->x[a][i] = tree->x[a][s->candidates[i]];
    for (int i = 0; i < MF_PAD; ++i)
      s->x[a][count + i] = INFINITY;
  }
  return count;
}

static void measure_leaf(mf_isa isa, const mf_tree *tree, const mf_node *leaf, scratch *s) {
  const int k = MF_REACH_NEIGHBORS + 1;
  const double margin2 = 1.7 * s->typical2;
  const int count = gather_candidates(isa, tree, leaf->box, 1.001 * sqrt(margin2), s);
  double sum = 0;
  for (int32_t i = leaf->begin; i < leaf->end; ++i) {
    double point[3];
    mf_tree_point(tree, i, point);
    double reach2 = MF_DISPATCH(isa, mf_kth_distance2)((double *[3]){s->x[0], s->x[1], s->x[2]},
                                                       count, point, k, margin2, s->distance2);
    if (isinf(reach2)) {
      const mf_query query = mf_query_nearest(point, k, (count ? 2 : 0.5) * margin2);
      reach2 = MF_DISPATCH(isa, mf_find_nearest)(tree, &query, &s->hits);
    }
    /* Off the exact distances of a grid, for the reason given in box.h. */
    tree->reach[i] = 1.0013717 * sqrt(reach2);
    sum += reach2;
  }
  s->typical2 = sum / (leaf->end - leaf->begin);
}

/* Measures the leaves that start in a range of points. */
static void measure(mf_context *context, void *job, void *memory, int64_t begin, int64_t end) {
  const mf_tree *tree = job;
  scratch *s = memory;
  s->typical2 = 0;
  for (int64_t i = begin; i < end;) {
    const mf_node *node = tree->nodes;
    while (node->child)
      node = &tree->nodes[node->child + (i >= tree->nodes[node->child].end)];
    if (node->begin == i)
      measure_leaf(context->isa, tree, node, s);
    i = node->end;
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

void mf_tree_gather_reach(const mf_tree *tree) { gather_reach(tree, tree->nodes); }

bool mf_tree_measure_reach(mf_context *context, mf_tree *tree) {
  tree->reach = mf_allocate(context, tree->count, sizeof(double));
  if (!tree->reach ||
      !mf_parallel_for(context, (mf_loop){tree->count, 1024, tree, prepare, measure}))
    return false;
  gather_reach(tree, tree->nodes);
  return true;
}

static inline bool holds(const mf_tree *tree, mf_balls balls, int32_t i, const double position[3],
                         double height2) {
  return mf_tree_distance2(tree, i, position) + height2 <= mf_ball_radius2(balls, tree->reach[i]);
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
      top += distance2[side] + height2 <= mf_ball_radius2(balls, children[side].reach);
    }
  }
  return count;
}
