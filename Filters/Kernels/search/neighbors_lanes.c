#include "search/neighbors.h"

#include "base/lanes.h"
#include "search/top_tree.h"

MF_INLINE int count_within(const mf_hits *hits, double limit2) {
  int count = 0;
  for (int i = 0; i < hits->count; i += MF_LANES)
    count += __builtin_popcount(mf_at_most(mf_load(hits->distance2 + i), mf_splat(limit2)));
  return count;
}

/* Keeps the `wanted` nearest, and returns a squared distance that holds them. Bisection on the
 * distance has none of the mispredicted branches of a selection. Ties go to the first found. */
static double keep_nearest(mf_hits *hits, int wanted, double limit2) {
  mf_store(hits->distance2 + hits->count, mf_splat(INFINITY));
  double below = -1e-300; /* fewer than `wanted` lie within this */
  int within_below = 0, within_limit = hits->count;
  if (hits->count <= 3 * MF_LANES) {
    limit2 = mf_kth_least(hits->distance2, hits->count, wanted), within_limit = wanted;
    within_below = count_within(hits, below += limit2 * (1 - 0x1p-53));
  }
  for (int step = 0; within_limit > wanted; ++step) {
    const double share = (double)(wanted - within_below) / (within_limit - within_below);
    const double trial = below + (step < 4 ? share : 0.5) * (limit2 - below);
    if (trial <= below || trial >= limit2) {
      if (step < 4)
        continue;
      break;
    }
    const int within = count_within(hits, trial);
    if (within >= wanted)
      limit2 = trial, within_limit = within;
    else
      below = trial, within_below = within;
  }
  int kept = 0, ties = wanted - within_below;
  for (int i = 0; i < hits->count; ++i) {
    const double distance2 = hits->distance2[i];
    const bool tie = (distance2 > below) & (distance2 <= limit2) & (ties > 0);
    hits->index[kept] = hits->index[i];
    hits->distance2[kept] = distance2;
    kept += (distance2 <= below) | tie;
    ties -= tie;
  }
  hits->count = kept;
  return limit2;
}

static double farthest(const mf_hits *hits) {
  double distance2 = 0;
  for (int i = 0; i < hits->count; ++i)
    distance2 = mf_greater(distance2, hits->distance2[i]);
  return distance2;
}

MF_INLINE unsigned outside_of(const mf_hole *hole, const mf_tree *tree, int32_t first) {
  mf_vec distance2 = {0};
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
    const mf_vec offset = mf_load(tree->x[a] + first) - hole->centre[a];
    distance2 += offset * offset;
  }
  return mf_at_most(mf_splat(hole->radius2), distance2);
}

static bool holds(const mf_hole *hole, const mf_box *box) {
  double farthest2 = 0;
  for (int a = 0; a < 3; ++a)
    farthest2 += pow(mf_greater(hole->centre[a] - box->lo[a], box->hi[a] - hole->centre[a]), 2);
  return farthest2 < 0.999 * hole->radius2;
}

MF_INLINE void scan(const mf_tree *tree, const mf_query *query, int32_t begin, int32_t end,
                    double limit2, mf_hits *hits) {
  for (int32_t i = begin; i < end; i += MF_LANES) {
    mf_vec distance2 = {0};
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
      const mf_vec offset = mf_load(tree->x[a] + i) - query->centre[a];
      distance2 += query->weight[a] * offset * offset;
    }
    unsigned chosen = mf_at_most(distance2, mf_splat(limit2)) & mf_lanes_before(i, end);
    if (query->hole.radius2 > 0)
      chosen &= outside_of(&query->hole, tree, i);
    mf_compress_indices(hits->index + hits->count, chosen, mf_indices_from(i));
    hits->count += mf_compress(hits->distance2 + hits->count, chosen, distance2);
  }
}

/* Scans the points of a leaf that are not within half the resolution of one taken before. */
static void scan_thinned(const mf_tree *tree, const mf_query *query, const mf_node *leaf,
                         double resolution2, double limit2, mf_hits *hits) {
  int32_t taken[MF_TREE_BUCKET];
  int count = 0;
  for (int32_t i = leaf->begin; i < leaf->end && count < MF_TREE_BUCKET; ++i) {
    double point[3];
    mf_tree_point(tree, i, point);
    int j = 0;
    while (j < count && mf_tree_distance2(tree, taken[j], point) > 0.25 * resolution2)
      ++j;
    if (j == count) {
      taken[count++] = i;
      scan(tree, query, i, i + 1, limit2, hits);
    }
  }
}

typedef struct {
  const mf_node *node;
  double distance2;
} visit;

/* Goes down to the nearest node that is not to be opened, and stacks the farther children within
 * limit2. Successive searches go down much the same way, so branches are predicted here, and let
 * the processor run ahead of the distances. */
MF_INLINE visit descend(const mf_tree *tree, const mf_query *query, double limit2, visit v,
                        visit *stack, int *top) {
  const bool thins = query->thinning > 0;
  while (v.distance2 <= limit2 && v.node->child > 0 &&
         (thins ? !(mf_box_diagonal2(&v.node->box) < mf_query_resolution2(query, v.distance2))
                : v.node->end - v.node->begin > 2 * MF_TREE_BUCKET)) {
    const mf_node *children = &tree->nodes[v.node->child];
    const visit lower = {children, mf_query_distance2(query, &children[0].box)};
    const visit upper = {children + 1, mf_query_distance2(query, &children[1].box)};
    if (upper.distance2 > limit2) {
      v = lower;
    } else if (lower.distance2 > limit2) {
      v = upper;
    } else {
      const int nearer = upper.distance2 < lower.distance2;
      stack[(*top)++] =
          (visit){children + 1 - nearer, mf_greater(lower.distance2, upper.distance2)};
      v = (visit){children + nearer, mf_lesser(lower.distance2, upper.distance2)};
    }
  }
  return v;
}

/* Collects the points within limit2, which tightens whenever the hits run out of room. */
static double collect(const mf_tree *tree, const mf_query *query, double limit2, mf_hits *hits) {
  visit stack[MF_TREE_MAX_DEPTH + 1];
  stack[0] = (visit){tree->nodes, mf_query_distance2(query, &tree->nodes[0].box)};
  hits->count = 0;
  for (int top = 1; top > 0;) {
    visit v = stack[--top];
    if (query->hole.radius2 > 0 && holds(&query->hole, &v.node->box))
      continue;
    v = descend(tree, query, limit2, v, stack, &top);
    const mf_node *node = v.node;
    const double distance2 = v.distance2;
    if (distance2 > limit2)
      continue;
    const double resolution2 = mf_query_resolution2(query, distance2);
    const double width2 = query->thinning > 0 ? mf_box_diagonal2(&node->box) : INFINITY;
    if (width2 < resolution2) {
      const int32_t middle = mf_middle_of(node);
      if (!tree->top || tree->top->blocks.held[mf_block_of(&tree->top->blocks, middle)])
        scan(tree, query, middle, middle + 1, limit2, hits);
    } else if (node->child == MF_ABSENT) {
      continue;
    } else if (width2 < 16 * resolution2) {
      scan_thinned(tree, query, node, resolution2, limit2, hits);
    } else {
      scan(tree, query, node->begin, node->end, limit2, hits);
    }
    if (hits->count > 3 * query->wanted + MF_TREE_BUCKET)
      limit2 = keep_nearest(hits, query->wanted, farthest(hits));
  }
  return limit2;
}

double MF_TUNED(mf_find_nearest)(const mf_tree *tree, const mf_query *query, mf_hits *hits) {
  double limit2 = query->guess2 > 0 ? mf_lesser(query->guess2, query->limit2) : query->limit2;
  for (int attempt = 0;; ++attempt) {
    collect(tree, query, limit2, hits);
    if (hits->count >= query->wanted || limit2 >= query->limit2)
      break;
    limit2 = attempt ? query->limit2 : mf_lesser(2.5 * limit2, query->limit2);
  }
  if (hits->count > query->wanted)
    keep_nearest(hits, query->wanted, farthest(hits));
  return farthest(hits);
}

/* A node's box meets a region if its six numbers, lo and then hi, lie between these. */
typedef struct {
  double least[MF_PAD], most[MF_PAD];
} box_limits;

MF_INLINE bool meets(const mf_node *node, const box_limits *limits) {
  _Static_assert(sizeof *node >= sizeof(double[MF_PAD]), "Whole vectors are read from a node.");
  const unsigned all = (1U << 6U) - 1;
  unsigned between = 0;
  MF_UNROLLED_FOR (unsigned i = 0; i < 6; i += MF_LANES) {
    const mf_vec v = mf_load((const double *)node + i);
    between |=
        (mf_at_most(mf_load(limits->least + i), v) & mf_at_most(v, mf_load(limits->most + i))) << i;
  }
  return (between & all) == all;
}

int MF_TUNED(mf_find_in_box)(const mf_tree *tree, const mf_box *region, int limit, int32_t *index) {
  const mf_box box = *region;
  const box_limits limits = {{-INFINITY, -INFINITY, -INFINITY, box.lo[0], box.lo[1], box.lo[2]},
                             {box.hi[0], box.hi[1], box.hi[2], INFINITY, INFINITY, INFINITY}};
  /* Where the region spans the tree's depth, as in a plane, z need not be read from memory. */
  const bool spans_z = box.lo[2] <= tree->nodes->box.lo[2] && tree->nodes->box.hi[2] <= box.hi[2];
  const double *const x[3] = {tree->x[0], tree->x[1], tree->x[2]};
  const mf_node *const nodes = tree->nodes, *stack[MF_TREE_MAX_DEPTH + 1];
  stack[0] = nodes;
  int count = 0;
  for (int top = 1; top > 0;) {
    const mf_node *node = stack[--top];
    /* Scanning a few leaves is faster than deciding which of them to scan. */
    while (node && node->child > 0 && node->end - node->begin > 8 * MF_LANES) {
      const mf_node *lower = &nodes[node->child], *upper = lower + 1;
      if (meets(lower, &limits)) {
        stack[top] = upper;
        top += meets(upper, &limits);
        node = lower;
      } else {
        node = meets(upper, &limits) ? upper : NULL;
      }
    }
    if (!node || node->child == MF_ABSENT)
      continue;
    for (int32_t i = node->begin, end = node->end; i < end; i += MF_LANES) {
      unsigned inside = mf_lanes_before(i, end);
      MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
        if (a == 2 && spans_z)
          break;
        const mf_vec v = mf_load(x[a] + i);
        inside &= mf_at_most(mf_splat(box.lo[a]), v) & mf_at_most(v, mf_splat(box.hi[a]));
      }
      count += mf_compress_indices(index + count, inside, mf_indices_from(i));
      if (count > limit)
        return limit + 1;
    }
  }
  return count;
}
