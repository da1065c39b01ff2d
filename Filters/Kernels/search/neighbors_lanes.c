#include "search/neighbors.h"

#include "base/lanes.h"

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

MF_INLINE void scan(const mf_tree *tree, const mf_query *query, int32_t begin, int32_t end,
                    double limit2, mf_hits *hits) {
  for (int32_t i = begin; i < end; i += MF_LANES) {
    mf_vec distance2 = {0};
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
      const mf_vec offset = mf_load(tree->x[a] + i) - query->centre[a];
      distance2 += query->weight[a] * offset * offset;
    }
    const unsigned chosen = mf_at_most(distance2, mf_splat(limit2)) & mf_lanes_before(i, end);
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

/* Collects the points within limit2, which tightens whenever the hits run out of room. */
static double collect(const mf_tree *tree, const mf_query *query, double limit2, mf_hits *hits) {
  struct {
    int32_t node;
    double distance2;
  } stack[MF_TREE_MAX_DEPTH + 1];
  stack[0].node = 0;
  stack[0].distance2 = mf_query_distance2(query, &tree->nodes[0].box);
  hits->count = 0;
  for (int top = 1; top > 0;) {
    const mf_node *node = &tree->nodes[stack[--top].node];
    const double distance2 = stack[top].distance2;
    if (distance2 > limit2)
      continue;
    const double resolution2 = mf_query_resolution2(query, distance2);
    const double width2 = query->thinning > 0 ? mf_box_diagonal2(&node->box) : INFINITY;
    if (width2 < resolution2) {
      const int32_t middle = mf_middle_of(node);
      if (!tree->crown || tree->crown->pages.held[mf_page_of(&tree->crown->pages, middle)])
        scan(tree, query, middle, middle + 1, limit2, hits);
    } else if (node->child == MF_ABSENT) {
      continue;
    } else if (node->child &&
               (node->end - node->begin > 2 * MF_TREE_BUCKET || query->thinning > 0)) {
      const double first = mf_query_distance2(query, &tree->nodes[node->child].box);
      const double second = mf_query_distance2(query, &tree->nodes[node->child + 1].box);
      const int nearer = second < first;
      stack[top].node = node->child + 1 - nearer;
      stack[top].distance2 = mf_greater(first, second);
      top += stack[top].distance2 <= limit2;
      stack[top].node = node->child + nearer;
      stack[top++].distance2 = mf_lesser(first, second);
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

int MF_TUNED(mf_find_in_box)(const mf_tree *tree, const mf_box *region, int limit, int32_t *index) {
  const mf_box box = *region;
  const double *const x[3] = {tree->x[0], tree->x[1], tree->x[2]};
  int32_t stack[MF_TREE_MAX_DEPTH + 1];
  stack[0] = 0;
  int count = 0;
  for (int top = 1; top > 0;) {
    const mf_node *node = &tree->nodes[stack[--top]];
    if (node->child == MF_ABSENT)
      continue;
    /* Scanning a few leaves is faster than deciding which of them to scan. */
    if (node->end - node->begin > 8 * MF_LANES && node->child) {
      for (int32_t child = node->child + 1; child >= node->child; --child) {
        stack[top] = child;
        top += mf_boxes_meet(&tree->nodes[child].box, &box);
      }
      continue;
    }
    for (int32_t i = node->begin; i < node->end; i += MF_LANES) {
      unsigned inside = mf_lanes_before(i, node->end);
      MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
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
