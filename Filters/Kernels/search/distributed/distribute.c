#include "search/distributed/distribute.h"

#include "base/containers/list.h"
#include "base/parallel.h"

/* Blocks are small, since a rank holds whole ones around its region, but not too many. */
enum { SMALLEST_BLOCK = 512, USUAL_BLOCKS = 1 << 16 };

typedef struct {
  mf_node node;  /* its box is that of all ranks' points, and its range this rank's */
  int64_t count; /* on all ranks */
  int depth;
} branch;

typedef struct {
  const mf_tree *points;
  MF_LIST(branch) branches;
  int64_t level_begin;
} builder;

static bool reduce_branches(mf_context *context, const mf_team *team, branch *branches,
                            int64_t count) {
  double *sums = mf_allocate(context, 7 * count, sizeof *sums);
  if (!sums)
    return false;
  double *ends = sums + count;
  for (int64_t i = 0; i < count; ++i) {
    const mf_node *node = &branches[i].node;
    sums[i] = node->end - node->begin;
    for (int a = 0; a < 3; ++a)
      ends[6 * i + a] = -node->box.lo[a], ends[6 * i + 3 + a] = node->box.hi[a];
  }
  mf_reduce(context, team, MF_REDUCE_SUM, sums, count);
  mf_reduce(context, team, MF_REDUCE_MAX, ends, 6 * count);
  for (int64_t i = 0; i < count; ++i) {
    branches[i].count = (int64_t)sums[i];
    for (int a = 0; a < 3; ++a)
      branches[i].node.box.lo[a] = -ends[6 * i + a],
      branches[i].node.box.hi[a] = ends[6 * i + 3 + a];
  }
  free(sums);
  return !mf_failed(context);
}

bool mf_reduce_box(mf_context *context, const mf_team *team, mf_box *box) {
  branch one = {.node.box = *box};
  const bool ok = team ? reduce_branches(context, team, &one, 1) : !mf_failed(context);
  *box = one.node.box;
  return ok;
}

static void split_branches(mf_context *context, void *job, void *scratch, int64_t begin,
                           int64_t end) {
  (void)context, (void)scratch;
  const builder *b = job;
  for (int64_t i = b->level_begin + begin; i < b->level_begin + end; ++i) {
    const mf_node *node = &b->branches.items[i].node;
    if (!node->child)
      continue;
    const int32_t middle = mf_tree_partition(b->points, node);
    b->branches.items[node->child].node = mf_tree_node(b->points, node->begin, middle);
    b->branches.items[node->child + 1].node = mf_tree_node(b->points, middle, node->end);
  }
}

static bool grow_branches(mf_context *context, const mf_team *team, builder *b) {
  if (!MF_PUSH(context, b->branches,
               (branch){.node = mf_tree_node(b->points, 0, b->points->count)}) ||
      !reduce_branches(context, team, b->branches.items, 1))
    return false;
  const int64_t most = SMALLEST_BLOCK + b->branches.items[0].count / USUAL_BLOCKS;
  const double coincident2 = mf_coincident2(&b->branches.items[0].node.box);
  while (b->level_begin < b->branches.count) {
    const int64_t level_end = b->branches.count;
    for (int64_t i = b->level_begin; i < level_end; ++i) {
      const branch parent = b->branches.items[i], child = {.depth = parent.depth + 1};
      if (parent.count <= most || !mf_can_split(&parent.node.box, parent.depth, coincident2))
        continue;
      b->branches.items[i].node.child = (int32_t)b->branches.count;
      for (int side = 0; side < 2; ++side)
        if (!MF_PUSH(context, b->branches, child))
          return false;
    }
    if (!mf_parallel_for(context,
                         (mf_loop){level_end - b->level_begin, 1, b, NULL, split_branches}) ||
        !reduce_branches(context, team, b->branches.items + level_end,
                         b->branches.count - level_end))
      return false;
    b->level_begin = level_end;
  }
  return true;
}

/* Numbers the points and the blocks under a branch, depth first. */
static void number(const branch *branches, int32_t index, int32_t *block, mf_tree *tree) {
  const branch *b = &branches[index];
  mf_top_tree *top = tree->top;
  const int32_t begin = top->blocks.start[*block], child = b->node.child;
  tree->nodes[index] =
      (mf_node){b->node.box, begin, begin + (int32_t)b->count, child ? child : MF_ABSENT, 0};
  top->block_at[index] = child ? -1 : *block;
  if (child) {
    number(branches, child, block, tree);
    number(branches, child + 1, block, tree);
    return;
  }
  top->roots[*block] = (mf_block_root){index, b->depth, b->node.end - b->node.begin};
  top->blocks.start[++*block] = tree->nodes[index].end;
}

bool mf_top_tree_build(mf_context *context, const mf_team *team, mf_tree *points, mf_tree *tree) {
  *tree = (mf_tree){.top = mf_allocate_zeroed(context, 1, sizeof(mf_top_tree))};
  mf_top_tree *top = tree->top;
  builder b = {.points = points};
  if (top && grow_branches(context, team, &b)) {
    const int32_t blocks = (int32_t)(b.branches.count + 1) / 2;
    tree->count = (int32_t)b.branches.items[0].count;
    top->node_count = b.branches.count;
    tree->nodes = mf_reserve(context, NULL, &top->node_capacity, top->node_count, sizeof(mf_node));
    top->block_at = mf_allocate(context, top->node_count, sizeof *top->block_at);
    top->roots = mf_allocate(context, blocks, sizeof *top->roots);
    if (mf_decomposition_open(context, team, blocks, &top->blocks))
      number(b.branches.items, 0, &(int32_t){0}, tree);
  }
  free(b.branches.items);
  return !mf_failed(context);
}

/* Sends the points in the order in which they lie. They have arrived if the step's places are
 * set. */
static bool move_points(mf_context *context, const mf_tree *points, mf_tree *tree,
                        mf_redistribution_step *step) {
  const mf_decomposition *blocks = &tree->top->blocks;
  int32_t *labels = mf_allocate(context, 2LL * points->count, sizeof *labels);
  int32_t *next = mf_duplicate(context, blocks->start, blocks->count, sizeof *next);
  for (int32_t p = 0, i = 0; labels && p < blocks->count; ++p)
    for (const int32_t end = i + tree->top->roots[p].contributed; i < end; ++i)
      labels[i] = p, labels[points->count + i] = blocks->owner[p];
  if (labels && next &&
      mf_route_open(context, blocks->team, points->count, labels + points->count, NULL,
                    &step->route))
    step->places = mf_route_send(context, &step->route, labels, sizeof *labels, sizeof *labels);
  step->count = step->route.received, step->room = tree->count;
  tree->source = mf_allocate_sparse(context, tree->count, sizeof *tree->source);
  for (int32_t i = 0; next && !mf_failed(context) && i < step->count; ++i)
    tree->source[step->places[i] = next[step->places[i]]++] = i;
  free(labels), free(next);
  for (int a = 0; a < 3; ++a) {
    double *x = mf_route_send(context, &step->route, points->x[a], sizeof *x, sizeof *x);
    tree->x[a] = mf_allocate_sparse(context, tree->count, sizeof *x);
    for (int64_t i = 0; x && tree->x[a] && i < step->count; ++i)
      tree->x[a][step->places[i]] = x[i];
    free(x);
  }
  for (int64_t i = 0; !mf_failed(context) && i < step->route.sent; ++i)
    step->route.order[i] = points->source[step->route.order[i]];
  return !mf_failed(context);
}

static bool list_distinct(mf_context *context, const mf_tree *tree,
                          const mf_redistribution_step *step, mf_tree *points) {
  const mf_decomposition *blocks = &tree->top->blocks;
  if (!mf_tree_allocate(context, points, (int32_t)blocks->own_count))
    return false;
  points->count = 0;
  for (int64_t k = 0; k < blocks->own_count; ++k) {
    const int32_t i = blocks->own[k];
    for (int a = 0; a < 3; ++a)
      points->x[a][points->count] = tree->x[a][i];
    points->source[points->count] = i;
    points->count += step->places[tree->source[i]] == i;
  }
  return true;
}

bool mf_top_tree_fill(mf_context *context, mf_tree *points, bool finds_duplicates, mf_tree *tree,
                      mf_redistribution_step *step) {
  mf_decomposition *blocks = &tree->top->blocks;
  if (!mf_take_own_blocks(context, blocks) || !move_points(context, points, tree, step))
    return false;
  mf_tree_free(points);
  if (!mf_tree_grow_blocks(context, tree))
    return false;
  bool merges = false;
  for (int32_t p = 0; p < blocks->count; ++p) {
    const mf_node *root = &tree->nodes[tree->top->roots[p].node];
    if (!blocks->held[p])
      continue;
    const int32_t end = finds_duplicates ? mf_tree_merge(tree, root, step->places) : root->end;
    mf_tree_list_sites(tree, root->begin, end, root->end, step->places);
    merges |= end < root->end;
  }
  step->merges = mf_team_any(context, blocks->team, merges);
  if (step->merges)
    return list_distinct(context, tree, step, points);
  free(tree->source);
  tree->source = NULL;
  return !mf_failed(context);
}

bool mf_tree_fetch_halo(mf_context *context, mf_tree *tree) {
  double *const columns[] = {tree->x[0], tree->x[1], tree->x[2], tree->neighbor_radius};
  return tree->top &&
         mf_fetch_blocks(context, &tree->top->blocks, 3 + !!tree->neighbor_radius, columns) &&
         mf_tree_grow_blocks(context, tree);
}
