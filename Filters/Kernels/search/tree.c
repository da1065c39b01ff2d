#include "search/tree.h"

#include "base/parallel.h"
#include "search/top_tree.h"

#include "base/ties.h"

/* A node's radius is a float, and must not round to less than a point's. */
static const double PAST_FLOAT_ROUNDING = 1.000001;

/* The top of the tree is split level by level, and then each thread takes whole subtrees. */
enum { TOP_LEVELS = 7 };

typedef struct {
  mf_tree *tree;
  int bucket;
  double coincident2;
  atomic_int node_count;
  int32_t level_begin;
  int depth;
  atomic_bool *has_duplicates; /* optional: set if some points coincide */
} builder;

bool mf_tree_allocate(mf_context *context, mf_tree *tree, int32_t count) {
  *tree = (mf_tree){.count = count};
  for (int a = 0; a < 3; ++a)
    tree->x[a] = mf_allocate_zeroed(context, count, sizeof(double));
  tree->source = mf_allocate_zeroed(context, count, sizeof(int32_t));
  return !mf_failed(context);
}

void mf_tree_free(mf_tree *tree) {
  for (int a = 0; a < 3; ++a)
    free(tree->x[a]);
  free(tree->source);
  free(tree->neighbor_radius);
  free(tree->nodes);
  if (tree->top) {
    mf_decomposition_close(&tree->top->blocks);
    free(tree->top->roots), free(tree->top->block_at), free(tree->top);
  }
  *tree = (mf_tree){0};
}

static inline void swap_points(const mf_tree *tree, int32_t i, int32_t j) {
  for (int a = 0; a < 3; ++a) {
    const double x = tree->x[a][i];
    tree->x[a][i] = tree->x[a][j];
    tree->x[a][j] = x;
  }
  const int32_t source = tree->source[i];
  tree->source[i] = tree->source[j];
  tree->source[j] = source;
}

mf_node mf_tree_node(const mf_tree *tree, int32_t begin, int32_t end) {
  mf_node node = {.box = mf_box_empty(), .begin = begin, .end = end};
  for (int32_t i = begin; i < end; ++i)
    mf_box_add(&node.box, (double[3]){tree->x[0][i], tree->x[1][i], tree->x[2][i]});
  return node;
}

/* Orders a leaf along a direction in which no two grid nodes tie. */
static void sort_leaf(const mf_tree *tree, const mf_node *leaf) {
  double key[MF_TREE_BUCKET];
  for (int i = 0; i < leaf->end - leaf->begin; ++i) {
    const int32_t p = leaf->begin + i;
    const double k = tree->x[0][p] + MF_GENERIC_Y * tree->x[1][p] + MF_GENERIC_Z * tree->x[2][p];
    int j = i;
    for (; j > 0 && key[j - 1] > k; --j) {
      key[j] = key[j - 1];
      swap_points(tree, leaf->begin + j, leaf->begin + j - 1);
    }
    key[j] = k;
  }
}

bool mf_can_split(const mf_box *box, int depth, double coincident2) {
  const int axis = mf_box_split_axis(box);
  return depth + 2 < MF_TREE_MAX_DEPTH && mf_box_diagonal2(box) > coincident2 &&
         mf_box_split_position(box, axis) < box->hi[axis]; /* more than one rounding step long */
}

int32_t mf_tree_partition(const mf_tree *tree, const mf_node *node) {
  const int axis = mf_box_split_axis(&node->box);
  const double position = mf_box_split_position(&node->box, axis);
  int32_t middle = node->begin;
  while (middle < node->end && tree->x[axis][middle] <= position)
    ++middle;
  /* Swapping every point is faster than mispredicting which ones to swap. */
  for (int32_t i = middle, end = tree->source ? node->end : i; i < end; ++i) {
    const bool below = tree->x[axis][i] <= position;
    swap_points(tree, i, middle);
    middle += below;
  }
  return middle;
}

static bool may_have_duplicates(const mf_tree *tree, const mf_node *leaf, double coincident2) {
  if (leaf->end - leaf->begin > MF_TREE_BUCKET)
    return true;
  bool found = false;
  for (int32_t i = leaf->begin + 1; i < leaf->end; ++i) {
    double point[3];
    mf_tree_point(tree, i, point);
    for (int32_t j = leaf->begin; j < i; ++j)
      found |= mf_tree_distance2(tree, j, point) <= coincident2;
  }
  return found;
}

static bool split(builder *b, mf_node *node, int depth) {
  const mf_tree *tree = b->tree;
  const int32_t count = node->end - node->begin;
  if (count <= b->bucket || !mf_can_split(&node->box, depth, b->coincident2)) {
    if (count <= MF_TREE_BUCKET && tree->source)
      sort_leaf(tree, node);
    if (b->has_duplicates && !*b->has_duplicates && may_have_duplicates(tree, node, b->coincident2))
      *b->has_duplicates = true;
    return false;
  }
  const int32_t middle = mf_tree_partition(tree, node);
  node->child = atomic_fetch_add(&b->node_count, 2);
  tree->nodes[node->child] = mf_tree_node(tree, node->begin, middle);
  tree->nodes[node->child + 1] = mf_tree_node(tree, middle, node->end);
  return true;
}

static void grow(builder *b, int32_t index, int depth) {
  mf_node *node = &b->tree->nodes[index];
  if (split(b, node, depth) && (depth >= TOP_LEVELS || b->tree->top)) {
    grow(b, node->child, depth + 1);
    grow(b, node->child + 1, depth + 1);
  }
}

static void grow_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  builder *b = job;
  for (int64_t i = begin; i < end; ++i)
    grow(b, b->level_begin + (int32_t)i, b->depth);
}

static bool build(mf_context *context, mf_tree *tree, int bucket, atomic_bool *has_duplicates) {
  /* Room for the worst case. Pages that are never touched take no memory. */
  free(tree->nodes);
  tree->nodes = mf_allocate(context, 2 * (int64_t)tree->count, sizeof(mf_node));
  if (!tree->nodes)
    return false;
  tree->nodes[0] = mf_tree_node(tree, 0, tree->count);
  builder b = {tree, bucket, mf_coincident2(&tree->nodes[0].box), 1, 0, 0, has_duplicates};
  const mf_span whole = context->span;
  for (; b.depth <= TOP_LEVELS; ++b.depth) {
    const int32_t level_end = b.node_count;
    mf_enter_span(context, whole, 0.07 * b.depth, b.depth < TOP_LEVELS ? 0.07 * (b.depth + 1) : 1);
    const int64_t grain = tree->count < 4096 ? 1 << TOP_LEVELS : 1;
    if (!mf_parallel_for(context,
                         (mf_loop){level_end - b.level_begin, grain, &b, NULL, grow_range}))
      return false;
    b.level_begin = level_end;
  }
  return true;
}

bool mf_tree_build(mf_context *context, mf_tree *tree, int bucket) {
  return build(context, tree, bucket, NULL);
}

float mf_update_max_radius(const mf_tree *tree, mf_node *node) {
  double greatest = node->child == MF_ABSENT ? node->max_radius : 0;
  if (node->child > 0)
    greatest = mf_greater(mf_update_max_radius(tree, &tree->nodes[node->child]),
                          mf_update_max_radius(tree, &tree->nodes[node->child + 1]));
  for (int32_t i = node->begin; !node->child && i < node->end; ++i)
    greatest = mf_greater(greatest, PAST_FLOAT_ROUNDING * tree->neighbor_radius[i]);
  node->max_radius = (float)greatest;
  return node->max_radius;
}

static bool is_due(const mf_tree *tree, int64_t block) {
  return tree->top->blocks.held[block] &&
         tree->nodes[tree->top->roots[block].node].child == MF_ABSENT;
}

static void grow_blocks(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  builder *b = job;
  for (int64_t block = begin; block < end; ++block) {
    const mf_block_root root = b->tree->top->roots[block];
    if (!is_due(b->tree, block))
      continue;
    b->tree->nodes[root.node].child = 0;
    grow(b, root.node, root.depth);
    if (b->tree->neighbor_radius)
      mf_update_max_radius(b->tree, &b->tree->nodes[root.node]);
  }
}

bool mf_tree_grow_blocks(mf_context *context, mf_tree *tree) {
  mf_top_tree *top = tree->top;
  int64_t most = top->node_count;
  for (int32_t block = 0; block < top->blocks.count; ++block)
    most += is_due(tree, block) ? 2LL * mf_block_size(&top->blocks, block) : 0;
  mf_node *nodes = mf_reserve(context, tree->nodes, &top->node_capacity, most, sizeof *nodes);
  if (!nodes)
    return false;
  tree->nodes = nodes;
  builder b = {tree, MF_TREE_BUCKET, mf_coincident2(&nodes[0].box),
               .node_count = (int)top->node_count};
  mf_parallel_for(context, (mf_loop){top->blocks.count, 16, &b, NULL, grow_blocks});
  top->node_count = b.node_count;
  return !mf_failed(context);
}

/* Moves the distinct points of a subtree down to `kept`, and returns the new `kept`. */
static int32_t compact(mf_tree *tree, const mf_node *node, double coincident2, int32_t *site,
                       int32_t kept) {
  if (node->child) {
    kept = compact(tree, &tree->nodes[node->child], coincident2, site, kept);
    return compact(tree, &tree->nodes[node->child + 1], coincident2, site, kept);
  }
  const int32_t first = kept;
  for (int32_t i = node->begin; i < node->end; ++i) {
    double point[3];
    mf_tree_point(tree, i, point);
    int32_t duplicate = first;
    while (duplicate < kept && mf_tree_distance2(tree, duplicate, point) > coincident2)
      ++duplicate;
    site[tree->source[i]] = tree->source[duplicate < kept ? duplicate : i];
    if (duplicate == kept)
      swap_points(tree, i, kept++);
  }
  return kept;
}

int32_t mf_tree_merge(mf_tree *tree, const mf_node *node, int32_t *site) {
  return compact(tree, node, mf_coincident2(&tree->nodes[0].box), site, node->begin);
}

void mf_tree_list_sites(const mf_tree *tree, int32_t begin, int32_t distinct_end, int32_t end,
                        int32_t *site) {
  for (int32_t i = begin; i < distinct_end; ++i)
    site[tree->source[i]] = i;
  for (int32_t i = distinct_end; i < end; ++i)
    site[tree->source[i]] = site[site[tree->source[i]]];
}

bool mf_tree_build_merged(mf_context *context, mf_tree *tree, int32_t *site) {
  atomic_bool has_duplicates = false;
  if (!build(context, tree, MF_TREE_BUCKET, &has_duplicates))
    return false;
  const int32_t given = tree->count;
  if (has_duplicates)
    tree->count = mf_tree_merge(tree, tree->nodes, site);
  if (tree->count < given && !mf_tree_build(context, tree, MF_TREE_BUCKET))
    return false;
  mf_tree_list_sites(tree, 0, tree->count, given, site);
  return true;
}
