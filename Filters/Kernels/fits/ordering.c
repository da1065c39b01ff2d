/* The longest of the shortest paths through a graph of the points. The graph joins near neighbours,
 * which keeps the path straight among noise, and has a spanning tree, which bridges the gaps. */
#include "fits/guide.h"

#include "base/containers/heap.h"
#include "base/containers/quantile.h"
#include "surface/cloud/cloud.h"

enum { NEIGHBORS = 6 };

/* A point is an outlier if its neighbours are this much further off than usual, and lie in no line.
 */
static const double ISOLATED = 3, THIN = 0.03;
/* Points this share of the path's length away from it are the other half of a loop. */
static const double OTHER_HALF = 0.2;

typedef struct {
  mf_cloud cloud;
  mf_arena *arena;
  int32_t count;
  bool *is_left_out;
  int32_t *first, *next, *ends, end_count; /* edge e joins ends[2 e] and ends[2 e + 1] */
  double *costs, *lengths;                 /* of the way to each site */
  int32_t *before;
  mf_heap heap;
} graph;

typedef MF_LIST(int32_t) path;

static double gap(const graph *g, int32_t a, int32_t b) {
  return mf_distance(mf_site(&g->cloud, a), mf_site(&g->cloud, b));
}

static void join(graph *g, int32_t a, int32_t b) {
  for (int k = 0; k < 2; ++k, ++g->end_count) {
    const int32_t site = g->ends[g->end_count] = k ? b : a;
    g->next[g->end_count] = g->first[site], g->first[site] = g->end_count;
  }
}

static void join_neighbors(mf_context *context, graph *g) {
  mf_finder *finder = mf_finder_create(context, &g->arena, &g->cloud, NEIGHBORS + 1);
  int32_t(*near)[NEIGHBORS + 1] = mf_arena_take(context, &g->arena, g->count, sizeof *near);
  double *radii = g->costs;
  if (mf_failed(context))
    return;
  for (int32_t i = 0; i < g->count; ++i) {
    mf_find_around(finder, mf_site(&g->cloud, i), NEIGHBORS + 1);
    memcpy(near[i], finder->hits.index, sizeof near[i]);
    radii[i] = sqrt(finder->farthest2);
  }
  const double usual =
      mf_quantile(memcpy(g->lengths, radii, sizeof *radii * (size_t)g->count), g->count, 0.5);
  for (int32_t i = 0; i < g->count; ++i) {
    mf_moments moments = {0};
    double variances[3];
    for (int k = 0; k <= NEIGHBORS; ++k)
      mf_moments_add(&moments, 1, mf_minus(mf_site(&g->cloud, near[i][k]), mf_site(&g->cloud, i)));
    mf_moments_normal(&moments, variances);
    const double off_centre = mf_norm(moments.sum) / moments.weight / radii[i];
    g->is_left_out[i] =
        radii[i] > ISOLATED * usual && (variances[1] > THIN * variances[2] || off_centre > 0.7);
  }
  for (int32_t i = 0; i < g->count; ++i)
    for (int k = 0; k <= NEIGHBORS; ++k)
      if (near[i][k] != i && !g->is_left_out[i] && !g->is_left_out[near[i][k]])
        join(g, i, near[i][k]);
}

/* Prim's method. Returns a site of the tree. */
static int32_t join_by_tree(graph *g) {
  int32_t root = 0;
  while (g->is_left_out[root])
    ++root;
  for (int32_t i = 0; i < g->count; ++i)
    g->costs[i] = g->is_left_out[i] ? -1 : INFINITY;
  for (int32_t site = root, nearest = -1; site >= 0; site = nearest) {
    const double *x = MF_TRIPLE(mf_site(&g->cloud, site));
    g->costs[site] = -1, nearest = -1;
    for (int32_t i = 0; i < g->count; ++i) {
      if (g->costs[i] < 0)
        continue;
      const double distance2 = mf_tree_distance2(&g->cloud.tree, i, x);
      if (distance2 < g->costs[i])
        g->costs[i] = distance2, g->before[i] = site;
      nearest = nearest < 0 || g->costs[i] < g->costs[nearest] ? i : nearest;
    }
    if (nearest >= 0)
      join(g, nearest, g->before[nearest]);
  }
  return root;
}

/* Dijkstra's method. An edge costs its length squared, so that many short steps along the curve
 * beat a jump to another part of it. Returns the site with the longest way. */
static int32_t sweep(mf_context *context, graph *g, const int32_t *sources, int64_t count) {
  int32_t farthest = sources[0];
  for (int32_t i = 0; i < g->count; ++i)
    g->costs[i] = INFINITY, g->lengths[i] = 0, g->before[i] = -1;
  for (int64_t i = 0; i < count; ++i)
    g->costs[sources[i]] = 0, mf_heap_push(context, &g->heap, (mf_heap_entry){0, sources[i]});
  while (g->heap.count > 0) {
    const mf_heap_entry own = mf_heap_pop(&g->heap);
    if (own.key > g->costs[own.item])
      continue;
    farthest = g->lengths[own.item] > g->lengths[farthest] ? own.item : farthest;
    for (int32_t end = g->first[own.item]; end >= 0; end = g->next[end]) {
      const int32_t other = g->ends[end ^ 1];
      const double length = gap(g, own.item, other), cost = own.key + length * length;
      if (cost < g->costs[other]) {
        g->costs[other] = cost, g->before[other] = own.item;
        g->lengths[other] = g->lengths[own.item] + length;
        mf_heap_push(context, &g->heap, (mf_heap_entry){cost, other});
      }
    }
  }
  return farthest;
}

/* Appends the way from a site to the last sweep's source. */
static void follow(mf_context *context, const graph *g, int32_t site, path *p) {
  while (site >= 0 && MF_PUSH(context, *p, site))
    site = g->before[site];
}

/* If the points also join the path's ends another way, that is appended. */
static bool close_by_other_half(mf_context *context, graph *g, double length, path *p) {
  const int64_t half = p->count;
  const int32_t beyond = sweep(context, g, p->items, half);
  if (g->lengths[beyond] < OTHER_HALF * length)
    return false;
  sweep(context, g, &beyond, 1);
  follow(context, g, p->items[half - 1], p);
  const int64_t turn = p->count;
  follow(context, g, p->items[0], p);
  for (int64_t i = turn, k = p->count - 1; i < k; ++i, --k) {
    const int32_t site = p->items[i];
    p->items[i] = p->items[k], p->items[k] = site;
  }
  /* The ways to the end of a branch run along the path, or along each other. */
  int64_t repeats = 0;
  memset(g->before, 0, sizeof *g->before * (size_t)g->count);
  for (int64_t i = 0; i < p->count; ++i)
    repeats += g->before[p->items[i]]++ > 0;
  const bool is_loop = repeats < 4 + p->count / 8;
  p->count = is_loop ? p->count : half;
  return is_loop;
}

/* True if the way from the end to the start is like the other gaps, and goes straight on. */
static bool ends_meet(const graph *g, const path *p, double length) {
  const double apart = gap(g, p->items[0], p->items[p->count - 1]);
  double widest = 0;
  for (int64_t i = 1; i < p->count; ++i)
    widest = fmax(widest, gap(g, p->items[i - 1], p->items[i]));
  if (apart > 2 * widest + 0.02 * length || apart > length / 6)
    return false;
  mf_vector ways[2];
  for (int end = 0; end < 2; ++end) {
    const int32_t *tip = end ? &p->items[p->count - 1] : p->items, *inner = tip;
    while (gap(g, *tip, *inner) < length / 50 && labs(inner - tip) < p->count / 2)
      inner += end ? -1 : 1;
    ways[end] = mf_unit(mf_minus(mf_site(&g->cloud, *tip), mf_site(&g->cloud, *inner)));
  }
  return mf_inner(ways[0], ways[1]) < 0.5;
}

bool mf_order_points(mf_context *context, const mf_vectors *points, mf_guide *guide) {
  graph g = {0};
  path p = {0};
  mf_cloud_create(context, points->count, points->items, NULL, &g.cloud);
  const int64_t count = g.count = g.cloud.tree.count, ends = 2 * count * (NEIGHBORS + 2);
  g.is_left_out = mf_arena_take(context, &g.arena, count, sizeof(bool));
  g.first = mf_arena_take(context, &g.arena, count, sizeof(int32_t));
  g.before = mf_arena_take(context, &g.arena, count, sizeof(int32_t));
  g.next = mf_arena_take(context, &g.arena, ends, sizeof(int32_t));
  g.ends = mf_arena_take(context, &g.arena, ends, sizeof(int32_t));
  g.costs = mf_arena_take(context, &g.arena, count, sizeof(double));
  g.lengths = mf_arena_take(context, &g.arena, count, sizeof(double));
  if (!mf_failed(context) && count > NEIGHBORS) {
    memset(g.first, -1, sizeof *g.first * (size_t)count);
    join_neighbors(context, &g);
  }
  if (!mf_failed(context) && count > NEIGHBORS) {
    const int32_t start = sweep(context, &g, (int32_t[]){join_by_tree(&g)}, 1),
                  end = sweep(context, &g, &start, 1);
    const double length = g.lengths[end];
    follow(context, &g, end, &p);
    guide->is_closed = !mf_failed(context) &&
                       (close_by_other_half(context, &g, length, &p) || ends_meet(&g, &p, length));
  }
  for (int64_t i = 0; p.count > 0 && i < p.count + guide->is_closed && !mf_failed(context); ++i)
    mf_extend_guide(context, guide, points->items[g.cloud.tree.source[p.items[i % p.count]]], 1);
  free(p.items), free(g.heap.items);
  mf_cloud_free(&g.cloud);
  mf_arena_free(g.arena);
  return !mf_failed(context);
}
