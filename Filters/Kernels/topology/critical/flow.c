/* Cancelling an extremum reverses the path from its saddle, so that its basin drains over that. */
#include "topology/critical/selection.h"

#include "base/containers/sets.h"

#include <string.h>

static void redirect(int32_t *flow, int32_t vertex, int32_t towards) {
  for (int32_t next = flow[vertex];; towards = vertex, vertex = next, next = flow[vertex]) {
    flow[vertex] = towards;
    if (next == vertex)
      return;
  }
}

/* Lets the basin on one side of a saddle drain into that on the other, unless its extremum is
 * kept. */
static void drain(const mf_selection *s, int side, const mf_critical_simplex *b, int end,
                  int32_t *basin, int32_t *flow) {
  const int32_t root = mf_set_of(basin, b->ends[end]);
  if (root == mf_set_of(basin, b->ends[!end]) ||
      mf_candidate_at(s, root, side * s->p->complex->dimension) >= 0)
    return;
  const bool holds_saddle = mf_set_of(basin, b->vertex) == root;
  basin[root] = holds_saddle ? b->ends[!end] : b->vertex;
  redirect(flow, holds_saddle ? b->vertex : b->ends[end], basin[root]);
}

int32_t *mf_simplified_flow(mf_context *context, const mf_selection *s, int side) {
  const mf_persistence *p = s->p;
  const mf_critical_simplices *saddles = &p->saddles[side];
  const size_t bytes = sizeof(int32_t) * (size_t)p->complex->count;
  int32_t *basin = mf_allocate(context, 1, bytes),
          *flow = basin ? mf_allocate(context, 1, bytes) : NULL;
  if (flow)
    memcpy(flow, memcpy(basin, p->flow[side], bytes), bytes);
  /* First each extremum over its own saddle. Where thresholds differ, a kept one may bar that way,
   * and the second round drains what is left into it. */
  for (int round = 0; round < 2; ++round)
    for (int64_t i = 0; flow && i < saddles->count; ++i) {
      const mf_critical_simplex *b = &saddles->items[side == MF_UP ? saddles->count - 1 - i : i];
      for (int end = 0; b->extremum >= 0 && end <= round; ++end)
        if (round > 0 || mf_set_of(basin, b->ends[0]) == b->extremum)
          drain(s, side, b, end, basin, flow);
    }
  free(basin);
  return flow;
}
