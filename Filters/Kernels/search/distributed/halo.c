#include "search/distributed/halo.h"

#include "base/ties.h"
#include "search/balls.h"
#include "search/top_tree.h"

/* A search that misses points overestimates its radius. So it requests few blocks at a time. */
enum { REQUESTED_AT_ONCE = 4 };

/* A walk over the top tree's nodes that lie within a distance of a box. */
typedef struct {
  const mf_tree *tree;
  const mf_query *query; /* if this is set, the distance is its own, from its centre */
  mf_box box;
  double limit2;
  const mf_balls *balls; /* if these are set, each node has its own limit */
  /* True to count the block as found. */
  bool (*visit)(const mf_decomposition *blocks, int32_t block);
  int finds, most;
} walk;

static double distance2_of(const walk *w, const mf_node *node) {
  return w->query ? mf_query_distance2(w->query, &node->box)
                  : mf_boxes_distance2(&w->box, &node->box);
}

static void descend(walk *w, int32_t index) {
  const mf_node *node = &w->tree->nodes[index];
  const mf_decomposition *blocks = &w->tree->top->blocks;
  const double distance2 = distance2_of(w, node);
  if (w->finds >= w->most ||
      distance2 > (w->balls ? mf_ball_radius2(*w->balls, node->max_radius) : w->limit2))
    return;
  int32_t block = w->tree->top->block_at[index];
  if (w->query && mf_box_diagonal2(&node->box) < mf_query_resolution2(w->query, distance2))
    block = mf_block_of(blocks, mf_middle_of(node));
  if (block >= 0) {
    w->finds += w->visit(blocks, block);
    return;
  }
  const mf_node *children = &w->tree->nodes[node->child];
  const int nearer = distance2_of(w, children + 1) < distance2_of(w, children);
  descend(w, node->child + nearer);
  descend(w, node->child + 1 - nearer);
}

static bool finds_none(walk w) {
  if (w.tree->top)
    descend(&w, 0);
  return w.finds == 0;
}

static bool request(const mf_decomposition *blocks, int32_t block) {
  return !mf_request_block(blocks, block);
}

static bool is_unrequested(const mf_decomposition *blocks, int32_t block) {
  return !blocks->held[block] && !blocks->wanted[block];
}

bool mf_request_halo_for_nearest(const mf_tree *tree, const mf_query *query, const mf_hits *hits,
                                 double farthest2) {
  const double limit2 = hits->count < query->wanted ? query->limit2 : (1 + 1e-12) * farthest2;
  return finds_none(
      (walk){tree, query, .limit2 = limit2, .visit = request, .most = REQUESTED_AT_ONCE});
}

bool mf_request_halo_for_box(const mf_tree *tree, const mf_box *box) {
  return finds_none((walk){tree, .box = *box, .visit = request, .most = REQUESTED_AT_ONCE});
}

bool mf_request_halo_for_balls(const mf_tree *tree, mf_balls balls, const double lo[3],
                               const double hi[3]) {
  const mf_box box = {{lo[0], lo[1], lo[2]}, {hi[0], hi[1], hi[2]}};
  return finds_none((walk){tree, .box = box, .balls = &balls, .visit = request, .most = INT32_MAX});
}

bool mf_owns_any_in(const mf_tree *tree, const mf_box *box) {
  return !finds_none((walk){tree, .box = *box, .visit = mf_owns_block, .most = 1});
}

bool mf_request_halo_around(mf_isa isa, const mf_tree *tree, mf_hole hole, int wanted,
                            mf_hits *hits) {
  mf_query query = mf_query_nearest(hole.centre, wanted, 0);
  query.hole = hole;
  return mf_request_halo_for_nearest(tree, &query, hits,
                                     MF_DISPATCH(isa, mf_find_nearest)(tree, &query, hits));
}

/* No position in a box has to look farther than its centre does, plus the way to that. Boxes are
 * halved until this bound is tight, or asks for nothing new. */
void mf_request_halo_for_region(mf_isa isa, const mf_tree *tree, const mf_box *box, int wanted,
                                mf_hits *hits) {
  const double centre[3] = {mf_box_middle(box, 0), mf_box_middle(box, 1), mf_box_middle(box, 2)};
  const mf_query query = mf_query_nearest(centre, wanted, 0);
  const double farthest2 = MF_DISPATCH(isa, mf_find_nearest)(tree, &query, hits);
  const double radius = hits->count < wanted ? INFINITY : sqrt(farthest2);
  const double half = 0.5 * sqrt(mf_box_diagonal2(box));
  walk w = {tree, .box = *box, .limit2 = MF_BEYOND_ROUNDING * pow(radius + half, 2),
            .visit = is_unrequested, .most = 1};
  if (finds_none(w))
    return;
  if (8 * half <= radius) {
    w.visit = request, w.most = INT32_MAX;
    if (mf_request_halo_for_nearest(tree, &query, hits, farthest2))
      finds_none(w);
    return;
  }
  const int axis = mf_box_split_axis(box);
  mf_box halves[2] = {*box, *box};
  halves[0].hi[axis] = halves[1].lo[axis] = centre[axis];
  for (int side = 0; side < 2; ++side)
    mf_request_halo_for_region(isa, tree, &halves[side], wanted, hits);
}
