#include "search/reach.h"

#include "base/parallel.h"
#include "search/shared/claims.h"
#include "search/shared/crown.h"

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

/* Gathers the points within `margin` of a leaf's box; none if there are too many, and -1 if
 * some are missing. */
static int gather_candidates(mf_isa isa, const mf_tree *tree, mf_box box, double margin,
                             scratch *s) {
  for (int a = 0; a < 3; ++a)
    box.lo[a] -= margin, box.hi[a] += margin;
  const int count = MF_DISPATCH(isa, mf_find_in_box)(tree, &box, MAX_CANDIDATES, s->candidates);
  if (count > MAX_CANDIDATES)
    return 0;
  if (!mf_claim_box(tree, &box))
    return -1;
  for (int a = 0; a < 3; ++a) {
    for (int i = 0; i < count; ++i)
      s->x[a][i] = tree->x[a][s->candidates[i]];
    for (int i = 0; i < MF_PAD; ++i)
      s->x[a][count + i] = INFINITY;
  }
  return count;
}

/* A leaf that has to wait for other ranks' points keeps a negative reach at its first. */
static void measure_leaf(mf_isa isa, const mf_tree *tree, const mf_node *leaf, scratch *s) {
  const int k = MF_REACH_NEIGHBORS + 1;
  const double margin2 = 1.7 * s->typical2;
  const int count = gather_candidates(isa, tree, leaf->box, 1.001 * sqrt(margin2), s);
  bool is_complete = count >= 0;
  double sum = 0;
  for (int32_t i = leaf->begin; is_complete && i < leaf->end; ++i) {
    double point[3];
    mf_tree_point(tree, i, point);
    double reach2 = MF_DISPATCH(isa, mf_kth_distance2)((double *[3]){s->x[0], s->x[1], s->x[2]},
                                                       count, point, k, margin2, s->distance2);
    if (isinf(reach2)) {
      const mf_query query = mf_query_nearest(point, k, (count ? 2 : 0.5) * margin2);
      reach2 = MF_DISPATCH(isa, mf_find_nearest)(tree, &query, &s->hits);
      is_complete = mf_claim_nearest(tree, &query, &s->hits, reach2);
    }
    /* Off the exact distances of a grid, for the reason given in box.h. */
    tree->reach[i] = 1.0013717 * sqrt(reach2);
    sum += reach2;
  }
  if (is_complete)
    s->typical2 = sum / (leaf->end - leaf->begin);
  else
    tree->reach[leaf->begin] = -1;
}

/* Measures the leaves that start in a range of this rank's own points, unless that is done. */
static void measure(mf_context *context, void *job, void *memory, int64_t begin, int64_t end) {
  const mf_tree *tree = job;
  scratch *s = memory;
  s->typical2 = 0;
  for (int64_t k = begin; k < end;) {
    const int64_t i = mf_own_item(mf_tree_pages(tree), k);
    const mf_node *node = tree->nodes;
    while (node->child)
      node = &tree->nodes[node->child + (i >= tree->nodes[node->child].end)];
    if (node->begin == i && (!tree->crown || tree->reach[i] < 0))
      measure_leaf(context->isa, tree, node, s);
    k += node->end - i;
  }
}

/* Gives the pages that this rank holds their points' reach, and the others their greatest. */
static bool share_reach(mf_context *context, const mf_tree *tree) {
  const mf_pages *pages = &tree->crown->pages;
  const mf_root *roots = tree->crown->roots;
  double *greatest = mf_allocate_zeroed(context, pages->count, sizeof *greatest);
  for (int32_t p = 0; greatest && p < pages->count; ++p)
    if (mf_owns_page(pages, p))
      greatest[p] = mf_gather_reach(tree, &tree->nodes[roots[p].node]);
  if (greatest && mf_reduce(context, pages->team, MF_REDUCE_MAX, greatest, pages->count))
    for (int32_t p = 0; p < pages->count; ++p)
      tree->nodes[roots[p].node].reach = (float)greatest[p];
  free(greatest);
  return mf_pages_refresh(context, pages, 1, &tree->reach);
}

bool mf_tree_measure_reach(mf_context *context, mf_tree *tree) {
  const mf_pages *pages = mf_tree_pages(tree);
  tree->reach = (pages ? mf_allocate_sparse : mf_allocate)(context, tree->count, sizeof(double));
  if (!tree->reach)
    return false;
  for (int64_t k = 0; pages && k < pages->own_count; ++k)
    tree->reach[pages->own[k]] = -1;
  do
    mf_parallel_for(context,
                    (mf_loop){mf_own_count(pages, tree->count), 1024, tree, prepare, measure});
  while (mf_tree_fetch(context, tree));
  if (mf_failed(context) || (pages && !share_reach(context, tree)))
    return false;
  mf_gather_reach(tree, tree->nodes);
  return true;
}

static inline bool holds(const mf_tree *tree, mf_balls balls, int32_t i, const double position[3],
                         double height2) {
  return mf_tree_distance2(tree, i, position) + height2 <= mf_ball_radius2_at(tree, balls, i);
}

int mf_find_reaching(const mf_tree *tree, mf_balls balls, const double position[3], double height2,
                     int limit, int32_t *index) {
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
      top += distance2[side] + height2 <= mf_ball_radius2(balls, children[side].reach);
    }
  }
  return count;
}
