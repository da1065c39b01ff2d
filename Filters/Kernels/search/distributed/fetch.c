/* Points that lie in another rank's box meet on a rank that their coordinates decide. */
#include "base/containers/hash.h"
#include "base/containers/sort.h"
#include "base/ranks/route.h"
#include "search/top_tree.h"
#include "search/tree.h"

static uint64_t hash_of(const double x[3]) {
  uint64_t hash = 0;
  for (int a = 0; a < 3; ++a)
    hash = (uint64_t)(0x1p53 * mf_hash_uniform(hash ^ mf_key_of(x[a])));
  return hash;
}

/* The boxes of the other ranks that meet this one's. Returns their count. */
static int find_neighbors(mf_context *context, const mf_team *team, int64_t count,
                          const double *points, mf_box *boxes) {
  mf_box own = mf_box_empty();
  for (int64_t i = 0; i < count; ++i)
    if (isfinite(points[3 * i] + points[3 * i + 1] + points[3 * i + 2]))
      mf_box_add(&own, points + 3 * i);
  boxes[team->rank] = own;
  mf_reduce(context, team, MF_REDUCE_SUM, (double *)boxes, 6LL * team->size);
  int neighbors = 0;
  for (int r = 0; r < team->size; ++r)
    if (r != team->rank && mf_boxes_meet(&own, &boxes[r]))
      boxes[neighbors++] = boxes[r];
  return neighbors;
}

static void judge(mf_context *context, const mf_route *route, const double *points,
                  unsigned char *is_copy) {
  uint64_t *keys = mf_allocate(context, 2 * route->received, sizeof *keys);
  int32_t *ranks = mf_allocate(context, route->received, sizeof *ranks);
  for (int64_t r = 0, i = 0; keys && ranks && r < route->team->size; ++r)
    for (const int64_t end = i + route->from[r]; i < end; ++i)
      keys[i] = keys[route->received + i] = hash_of(points + 3 * i), ranks[i] = (int32_t)r;
  int32_t *order =
      keys && ranks ? mf_sort_order(context, keys + route->received, route->received) : NULL;
  for (int64_t i = 0, first = 0; order && i < route->received; ++i) {
    first = keys[order[i]] == keys[order[first]] ? first : i;
    const double *x = points + 3LL * order[i];
    for (int64_t j = first; ranks[order[j]] < ranks[order[i]] && !is_copy[order[i]]; ++j) {
      const double *y = points + 3LL * order[j];
      is_copy[order[i]] = x[0] == y[0] && x[1] == y[1] && x[2] == y[2];
    }
  }
  free(keys), free(ranks), free(order);
}

mf_status mf_find_copies(mf_context *context, const mf_team *team, int64_t count,
                         const double *points, unsigned char *is_copy) {
  if (!mf_begin(context) || !mf_check_team(context, team) ||
      !mf_require(context,
                  count == 0 || (count > 0 && count <= MF_TREE_MAX_POINTS && points && is_copy),
                  MF_INVALID_ARGUMENT, "This needs up to %d points, and a place for each answer.",
                  MF_TREE_MAX_POINTS))
    return mf_end(context);
  mf_box *boxes = mf_allocate_zeroed(context, team->size, sizeof *boxes);
  int32_t *ranks = mf_allocate(context, count, sizeof *ranks);
  const int neighbors = boxes ? find_neighbors(context, team, count, points, boxes) : 0;
  for (int64_t i = 0; ranks && i < count; ++i) {
    int n = 0;
    while (n < neighbors && mf_box_distance2(&boxes[n], points + 3 * i) != 0)
      ++n;
    ranks[i] = n < neighbors ? (int32_t)(hash_of(points + 3 * i) % (uint64_t)team->size) : -1;
    is_copy[i] = 0;
  }
  mf_route route;
  mf_route_open(context, team, count, ranks, NULL, &route);
  double *met = mf_route_send(context, &route, points, sizeof(double[3]), sizeof(double[3]));
  unsigned char *replies = mf_allocate_zeroed(context, route.received, 1);
  if (met && replies)
    judge(context, &route, met, replies);
  mf_route_answer(context, &route, replies, is_copy);
  mf_route_close(&route);
  free(boxes), free(ranks), free(met), free(replies);
  return mf_end(context);
}
