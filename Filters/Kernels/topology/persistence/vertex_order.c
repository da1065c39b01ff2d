/* The order of the vertices. Ties go by the vertices' numbers, which follow from their positions.
 */
#include "topology/persistence/persistence.h"

#include "base/containers/sort.h"

/* Orders the plateau of a clamped function from its rim inwards, so that its one extremum lies in
 * its middle. `run` holds its vertices. */
static void order_plateau(mf_context *context, const mf_persistence *p, int32_t *run, int32_t count,
                          bool is_top) {
  mf_arena *arena = NULL;
  mf_star *star = mf_star_create(context, &arena, p->complex);
  int32_t *queue = mf_arena_take(context, &arena, count, sizeof *queue), queued = 0;
  bool *seen = mf_arena_take(context, &arena, p->complex->count, sizeof *seen);
  const double level = p->values[run[0]];
  for (int32_t i = 0; i < count && !mf_failed(context); ++i) {
    mf_star_load_neighbors(star, run[i]);
    for (int k = 0; k < star->count; ++k)
      seen[run[i]] |= star->neighbors[k] >= 0 && fabs(p->values[star->neighbors[k]] - level) > 0;
    if (seen[run[i]])
      queue[queued++] = run[i];
  }
  for (int32_t done = 0, spare = 0; done < count && !mf_failed(context); ++done) {
    for (; done == queued; ++spare) /* a whole component is flat */
      if (!seen[run[spare]])
        seen[queue[queued++] = run[spare]] = true;
    mf_star_load_neighbors(star, queue[done]);
    for (int k = 0; k < star->count; ++k) {
      const int32_t other = star->neighbors[k];
      if (other >= 0 && !seen[other] && p->values[other] == level)
        seen[queue[queued++] = other] = true;
    }
  }
  for (int32_t i = 0; i < count && !mf_failed(context); ++i)
    run[is_top ? i : count - 1 - i] = queue[i];
  mf_arena_free(arena);
}

bool mf_rank_vertices(mf_context *context, mf_persistence *p) {
  const int32_t total = p->complex->count;
  uint64_t *keys = mf_allocate(context, total, sizeof *keys);
  int32_t count = 0, bottom = 0, top = 0;
  for (int32_t v = 0; keys && v < total; ++v) {
    keys[v] = isnan(p->values[v]) ? UINT64_MAX : mf_key_of(p->values[v]);
    count += !isnan(p->values[v]);
    bottom += p->values[v] == p->lowest, top += p->values[v] == p->highest;
  }
  int32_t *order = keys ? mf_sort_order(context, keys, total) : NULL;
  free(keys);
  if (order && bottom > 1)
    order_plateau(context, p, order, bottom, false);
  if (order && top > 1)
    order_plateau(context, p, order + count - top, top, true);
  p->ranks = order ? mf_allocate(context, total, sizeof(int32_t)) : NULL;
  for (int32_t i = 0; p->ranks && i < total; ++i)
    p->ranks[order[i]] = i < count ? i : -1;
  free(order);
  return !mf_failed(context);
}
