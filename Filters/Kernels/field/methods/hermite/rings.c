#include "field/methods/hermite/rings.h"

enum { MOST_EDGES_AWAY = 6 };

void mf_rings_prepare(mf_context *context, mf_arena **arena, const mf_elements *e,
                      int64_t sample_count, const double *values, mf_rings *r) {
  r->elements = e, r->values = values;
  r->node_stamps = mf_arena_take(context, arena, e->nodes.count, sizeof(int32_t));
  r->sample_stamps = mf_arena_take(context, arena, sample_count, sizeof(int32_t));
}

static inline void add_sample(mf_rings *r, int32_t sample, int ring) {
  if (r->sample_stamps[sample] != r->stamp && r->count < MF_MOST_IN_RINGS &&
      !isnan(r->values[sample]))
    r->samples[r->count] = sample, r->rings[r->count++] = (unsigned char)ring;
  r->sample_stamps[sample] = r->stamp;
}

static void add_elements_at(mf_rings *r, int32_t node, int ring) {
  const mf_elements *e = r->elements;
  for (int32_t i = e->around.starts[node]; i < e->around.starts[node + 1]; ++i) {
    const mf_element *element = &e->list.items[e->around.items[i]];
    if (e->centres)
      add_sample(r, element->sample, ring);
    for (int c = 0; !e->centres && c < mf_shape_at(e, element)->corner_count; ++c)
      add_sample(r, element->nodes[c], ring);
  }
}

/* Goes one edge on from the visited nodes from `first` on. */
static void step_out(mf_rings *r, int first, int ring) {
  const mf_incidence *neighbors = &r->elements->neighbors;
  for (int i = first, end = r->visited_count; i < end; ++i)
    for (int32_t k = neighbors->starts[r->visited[i]]; k < neighbors->starts[r->visited[i] + 1];
         ++k) {
      const int32_t node = neighbors->items[k];
      if (r->node_stamps[node] == r->stamp ||
          r->visited_count == sizeof r->visited / sizeof *r->visited)
        continue;
      r->node_stamps[r->visited[r->visited_count++] = node] = r->stamp;
      if (r->elements->centres)
        add_elements_at(r, node, ring);
      else
        add_sample(r, node, ring);
    }
}

/* On the border, a cubic needs one more ring than inside. */
void mf_gather_rings(mf_rings *r, int32_t node, int32_t left_out, int wanted) {
  const mf_elements *e = r->elements;
  const int at_cells = e->centres != NULL,
            least = 2 - at_cells + e->is_on_border[node] * (1 + at_cells);
  r->count = 0, r->visited_count = 1;
  r->node_stamps[r->visited[0] = node] = ++r->stamp;
  if (left_out >= 0)
    r->sample_stamps[left_out] = r->stamp;
  if (at_cells)
    add_elements_at(r, node, 0);
  for (int away = 1, first = 0;
       away <= MOST_EDGES_AWAY && (r->count < wanted || (away <= least && r->count < 2 * wanted));
       ++away) {
    const int end = r->visited_count, ring = away + at_cells;
    step_out(r, first, ring == 1 ? 0 : ring < MF_RINGS ? ring : MF_RINGS - 1);
    first = end;
    if (ring == 1)
      add_elements_at(r, node, 1);
  }
}
