#include "search/radii/radii.h"

#include "base/parallel.h"
#include "base/ties.h"
#include "search/balls.h"
#include "search/distributed/distribute.h"
#include "search/distributed/halo.h"

enum { MAX_CANDIDATES = 512 };

typedef struct {
  mf_hits hits;
  /* The points around one leaf, among which most of its points find their neighbours. */
  int32_t candidates[MAX_CANDIDATES + MF_PAD];
  double x[3][MAX_CANDIDATES + MF_PAD], distance2[MAX_CANDIDATES + 2 * MF_PAD];
  double typical2; /* the mean squared neighbour radius in the last leaf */
} scratch;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  (void)job;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    s->hits = mf_hits_create(context, arena, MF_RADIUS_NEIGHBORS + 1);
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
  if (!mf_request_halo_for_box(tree, &box))
    return -1;
  for (int a = 0; a < 3; ++a) {
    for (int i = 0; i < count; ++i)
      s->x[a][i] = tree->x[a][s->candidates[i]];
    for (int i = 0; i < MF_PAD; ++i)
      s->x[a][count + i] = INFINITY;
  }
  return count;
}

/* A leaf that has to wait for other ranks' points is marked by a negative radius at its first
 * point. */
static void measure_leaf(mf_isa isa, const mf_tree *tree, const mf_node *leaf, scratch *s) {
  const int k = MF_RADIUS_NEIGHBORS + 1;
  const double margin2 = 1.7 * s->typical2;
  const int count = gather_candidates(isa, tree, leaf->box, MF_BEYOND_ROUNDING * sqrt(margin2), s);
  bool is_complete = count >= 0;
  double sum = 0;
  for (int32_t i = leaf->begin; is_complete && i < leaf->end; ++i) {
    double point[3];
    mf_tree_point(tree, i, point);
    double radius2 = MF_DISPATCH(isa, mf_kth_distance2)((double *[3]){s->x[0], s->x[1], s->x[2]},
                                                        count, point, k, margin2, s->distance2);
    if (isinf(radius2)) {
      const mf_query query = mf_query_nearest(point, k, (count ? 2 : 0.5) * margin2);
      radius2 = MF_DISPATCH(isa, mf_find_nearest)(tree, &query, &s->hits);
      is_complete = mf_request_halo_for_nearest(tree, &query, &s->hits, radius2);
    }
    /* Off the exact distances of a grid. */
    tree->neighbor_radius[i] = MF_OFF_TIES_BY(1, 0.0013717) * sqrt(radius2);
    sum += radius2;
  }
  if (is_complete)
    s->typical2 = sum / (leaf->end - leaf->begin);
  else
    tree->neighbor_radius[leaf->begin] = -1;
}

/* Measures the leaves that start in a range of this rank's own points, unless that is done. */
static void measure(mf_context *context, void *job, void *memory, int64_t begin, int64_t end) {
  const mf_tree *tree = job;
  scratch *s = memory;
  s->typical2 = 0;
  for (int64_t k = begin; k < end;) {
    const int64_t i = mf_own_item(mf_tree_decomposition(tree), k);
    const mf_node *node = tree->nodes;
    while (node->child)
      node = &tree->nodes[node->child + (i >= tree->nodes[node->child].end)];
    if (node->begin == i && (!tree->top || tree->neighbor_radius[i] < 0))
      measure_leaf(context->isa, tree, node, s);
    k += node->end - i;
  }
}

/* Gives the blocks that this rank holds their points' radii, and the other blocks their
 * greatest. */
static bool exchange_radii(mf_context *context, const mf_tree *tree) {
  const mf_decomposition *blocks = &tree->top->blocks;
  const mf_block_root *roots = tree->top->roots;
  double *greatest = mf_allocate_zeroed(context, blocks->count, sizeof *greatest);
  for (int32_t p = 0; greatest && p < blocks->count; ++p)
    if (mf_owns_block(blocks, p))
      greatest[p] = mf_update_max_radius(tree, &tree->nodes[roots[p].node]);
  if (greatest && mf_reduce(context, blocks->team, MF_REDUCE_MAX, greatest, blocks->count))
    for (int32_t p = 0; p < blocks->count; ++p)
      tree->nodes[roots[p].node].max_radius = (float)greatest[p];
  free(greatest);
  return mf_refresh_blocks(context, blocks, 1, &tree->neighbor_radius);
}

bool mf_measure_neighbor_radii(mf_context *context, mf_tree *tree) {
  const mf_decomposition *blocks = mf_tree_decomposition(tree);
  tree->neighbor_radius =
      (blocks ? mf_allocate_sparse : mf_allocate)(context, tree->count, sizeof(double));
  if (!tree->neighbor_radius)
    return false;
  for (int64_t k = 0; blocks && k < blocks->own_count; ++k)
    tree->neighbor_radius[blocks->own[k]] = -1;
  do
    mf_parallel_for(context,
                    (mf_loop){mf_own_count(blocks, tree->count), 1024, tree, prepare, measure});
  while (mf_tree_fetch_halo(context, tree));
  if (mf_failed(context) || (blocks && !exchange_radii(context, tree)))
    return false;
  mf_update_max_radius(tree, tree->nodes);
  return true;
}
