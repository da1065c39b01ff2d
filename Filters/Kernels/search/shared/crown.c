#include "search/shared/crown.h"

#include "base/list.h"
#include "base/parallel.h"
#include "search/reach.h"

/* Pages are small, since a rank holds whole ones around its region, but not too many. */
enum { SMALLEST_PAGE = 512, USUAL_PAGES = 1 << 16 };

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
  const int64_t most = SMALLEST_PAGE + b->branches.items[0].count / USUAL_PAGES;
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

/* Numbers the points and the pages under a branch, depth first. */
static void number(const branch *branches, int32_t index, int32_t *page, mf_tree *tree) {
  const branch *b = &branches[index];
  mf_crown *crown = tree->crown;
  const int32_t begin = crown->pages.start[*page], child = b->node.child;
  tree->nodes[index] =
      (mf_node){b->node.box, begin, begin + (int32_t)b->count, child ? child : MF_ABSENT, 0};
  crown->page_at[index] = child ? -1 : *page;
  if (child) {
    number(branches, child, page, tree);
    number(branches, child + 1, page, tree);
    return;
  }
  crown->roots[*page] = (mf_root){index, b->depth, b->node.end - b->node.begin};
  crown->pages.start[++*page] = tree->nodes[index].end;
}

bool mf_crown_build(mf_context *context, const mf_team *team, mf_tree *points, mf_tree *tree) {
  *tree = (mf_tree){.crown = mf_allocate_zeroed(context, 1, sizeof(mf_crown))};
  mf_crown *crown = tree->crown;
  builder b = {.points = points};
  if (crown && grow_branches(context, team, &b)) {
    const int32_t pages = (int32_t)(b.branches.count + 1) / 2;
    tree->count = (int32_t)b.branches.items[0].count;
    crown->node_count = b.branches.count;
    tree->nodes =
        mf_reserve(context, NULL, &crown->node_capacity, crown->node_count, sizeof(mf_node));
    crown->page_at = mf_allocate(context, crown->node_count, sizeof *crown->page_at);
    crown->roots = mf_allocate(context, pages, sizeof *crown->roots);
    if (mf_pages_open(context, team, pages, &crown->pages))
      number(b.branches.items, 0, &(int32_t){0}, tree);
  }
  free(b.branches.items);
  return !mf_failed(context);
}

/* Sends the points in the order in which they lie. Where the hop's places are set, they have
 * arrived. */
static bool move_points(mf_context *context, const mf_tree *points, mf_tree *tree, mf_hop *hop) {
  const mf_pages *pages = &tree->crown->pages;
  int32_t *labels = mf_allocate(context, 2LL * points->count, sizeof *labels);
  int32_t *next = mf_duplicate(context, pages->start, pages->count, sizeof *next);
  for (int32_t p = 0, i = 0; labels && p < pages->count; ++p)
    for (const int32_t end = i + tree->crown->roots[p].brought; i < end; ++i)
      labels[i] = p, labels[points->count + i] = pages->owner[p];
  if (labels && next &&
      mf_route_open(context, pages->team, points->count, labels + points->count, NULL, &hop->route))
    hop->places = mf_route_send(context, &hop->route, labels, sizeof *labels, sizeof *labels);
  hop->count = hop->route.received, hop->room = tree->count;
  tree->source = mf_allocate_sparse(context, tree->count, sizeof *tree->source);
  for (int32_t i = 0; next && !mf_failed(context) && i < hop->count; ++i)
    tree->source[hop->places[i] = next[hop->places[i]]++] = i;
  free(labels), free(next);
  for (int a = 0; a < 3; ++a) {
    double *x = mf_route_send(context, &hop->route, points->x[a], sizeof *x, sizeof *x);
    tree->x[a] = mf_allocate_sparse(context, tree->count, sizeof *x);
    for (int64_t i = 0; x && tree->x[a] && i < hop->count; ++i)
      tree->x[a][hop->places[i]] = x[i];
    free(x);
  }
  for (int64_t i = 0; !mf_failed(context) && i < hop->route.sent; ++i)
    hop->route.order[i] = points->source[hop->route.order[i]];
  return !mf_failed(context);
}

static bool list_distinct(mf_context *context, const mf_tree *tree, const mf_hop *hop,
                          mf_tree *points) {
  const mf_pages *pages = &tree->crown->pages;
  if (!mf_tree_allocate(context, points, (int32_t)pages->own_count))
    return false;
  points->count = 0;
  for (int64_t k = 0; k < pages->own_count; ++k) {
    const int32_t i = pages->own[k];
    for (int a = 0; a < 3; ++a)
      points->x[a][points->count] = tree->x[a][i];
    points->source[points->count] = i;
    points->count += hop->places[tree->source[i]] == i;
  }
  return true;
}

bool mf_crown_fill(mf_context *context, mf_tree *points, bool finds_twins, mf_tree *tree,
                   mf_hop *hop) {
  mf_pages *pages = &tree->crown->pages;
  if (!mf_pages_take_own(context, pages) || !move_points(context, points, tree, hop))
    return false;
  mf_tree_free(points);
  if (!mf_tree_grow_pages(context, tree))
    return false;
  bool merges = false;
  for (int32_t p = 0; p < pages->count; ++p) {
    const mf_node *root = &tree->nodes[tree->crown->roots[p].node];
    if (!pages->held[p])
      continue;
    const int32_t end = finds_twins ? mf_tree_merge(tree, root, hop->places) : root->end;
    mf_tree_list_sites(tree, root->begin, end, root->end, hop->places);
    merges |= end < root->end;
  }
  hop->merges = mf_team_any(context, pages->team, merges);
  if (hop->merges)
    return list_distinct(context, tree, hop, points);
  free(tree->source);
  tree->source = NULL;
  return !mf_failed(context);
}

bool mf_tree_fetch(mf_context *context, mf_tree *tree) {
  double *const columns[] = {tree->x[0], tree->x[1], tree->x[2], tree->reach};
  return tree->crown && mf_pages_fetch(context, &tree->crown->pages, 3 + !!tree->reach, columns) &&
         mf_tree_grow_pages(context, tree);
}
