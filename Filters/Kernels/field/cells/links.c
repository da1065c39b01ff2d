/* Which elements and edges meet at each node, and which faces are open. */
#include "base/parallel.h"
#include "field/cells/elements.h"

static bool is_repeated(const int32_t *nodes, int c) {
  return c > 0 && (nodes[c] == nodes[0] || nodes[c] == nodes[c - 1]);
}

mf_incidence mf_incidence_of(mf_context *context, int32_t node_count, int64_t count,
                             const void *records, size_t size, int width) {
  mf_incidence made = {mf_allocate_zeroed(context, node_count + 2LL, sizeof(int32_t)), NULL};
  for (int fills = 0; fills < 2 && !mf_failed(context); ++fills) {
    for (int32_t i = 0; i < count; ++i) {
      const int32_t *nodes = (const int32_t *)((const char *)records + (size_t)i * size);
      for (int c = 0; c < width; ++c)
        if (!is_repeated(nodes, c) && fills)
          made.items[made.starts[nodes[c] + 1]++] = i;
        else if (!is_repeated(nodes, c))
          ++made.starts[nodes[c] + 2];
    }
    for (int32_t node = 0; !fills && node < node_count; ++node)
      made.starts[node + 2] += made.starts[node + 1];
    made.items = fills ? made.items
                       : mf_allocate_zeroed(context, made.starts[node_count + 1], sizeof(int32_t));
  }
  return made;
}

/* A bit for each corner of an element that another has too. */
static unsigned corners_in(const mf_element *element, const mf_element *other) {
  typedef int32_t four __attribute__((vector_size(16), aligned(4)));
  four low = {0}, high = {0};
  for (int c = 0; c < MF_MOST_CORNERS; ++c) {
    low |= *(const four *)element->nodes == other->nodes[c];
    high |= *(const four *)(element->nodes + 4) == other->nodes[c];
  }
  const four bits = (low & (four){1, 2, 4, 8}) | (high & (four){16, 32, 64, 128});
  return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
}

/* Every face has the first or the last corner. */
static void classify_faces(const mf_elements *e, mf_element *element) {
  const mf_shape *shape = mf_shape_at(e, element);
  const unsigned all = (1U << (unsigned)shape->corner_count) - 1;
  unsigned met = 0;
  for (int turn = 0; turn < 2; ++turn) {
    const int32_t node = element->nodes[turn * (shape->corner_count - 1)];
    for (int32_t i = e->around.starts[node]; i < e->around.starts[node + 1]; ++i) {
      const mf_element *other = &e->list.items[e->around.items[i]];
      if (mf_is_solid(other->shape) == mf_is_solid(element->shape))
        met |= shape->faces_met[corners_in(element, other) & all];
    }
  }
  const unsigned faces = (1U << (unsigned)shape->factor_count) - 1, whole = met & faces,
                 partly = met >> 8U;
  element->open_faces = (unsigned char)(faces & ~partly),
  element->cut_faces = (unsigned char)(partly & ~whole);
}

static void find_open_faces(mf_context *context, void *job, void *scratch, int64_t begin,
                            int64_t end) {
  (void)context, (void)scratch;
  const mf_elements *e = job;
  for (int64_t i = begin; i < end; ++i)
    classify_faces(e, &e->list.items[i]);
}

/* Each element has at most three edges at a node, so those of the node fit into three times the
 * room of its elements. */
typedef struct {
  const mf_elements *elements;
  int32_t *ends, *counts;
} edge_search;

static void find_edges(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const edge_search *s = job;
  const mf_elements *e = s->elements;
  for (int32_t node = (int32_t)begin; node < end; ++node) {
    int32_t *ends = s->ends + 3LL * e->around.starts[node], count = 0;
    for (int32_t i = e->around.starts[node]; i < e->around.starts[node + 1]; ++i) {
      const mf_element *element = &e->list.items[e->around.items[i]];
      const mf_shape *shape = mf_shape_at(e, element);
      int corner = 0;
      while (element->nodes[corner] != node)
        ++corner;
      for (int k = 0; k < shape->dimension; ++k) {
        int known = 0;
        ends[count] = element->nodes[shape->adjacent[corner][k]];
        while (ends[known] != ends[count])
          ++known;
        count += known == count;
      }
    }
    s->counts[node + 1] = count;
  }
}

static bool list_neighbors(mf_context *context, mf_elements *e) {
  const int32_t nodes = e->nodes.count;
  int32_t *starts = e->neighbors.starts = mf_allocate_zeroed(context, nodes + 1LL, sizeof *starts);
  edge_search s = {e, mf_allocate(context, 3LL * e->around.starts[nodes], sizeof(int32_t)), starts};
  if (mf_parallel_for(context, (mf_loop){nodes, 2048, &s, NULL, find_edges})) {
    for (int32_t node = 0; node < nodes; ++node)
      starts[node + 1] += starts[node];
    e->neighbors.items = mf_allocate_zeroed(context, starts[nodes], sizeof(int32_t));
  }
  for (int32_t node = 0; e->neighbors.items && node < nodes; ++node)
    memcpy(e->neighbors.items + starts[node], s.ends + 3LL * e->around.starts[node],
           sizeof(int32_t) * (size_t)(starts[node + 1] - starts[node]));
  free(s.ends);
  return !mf_failed(context);
}

bool mf_link_elements(mf_context *context, mf_elements *e) {
  const mf_span span = context->span;
  e->around = mf_incidence_of(context, e->nodes.count, e->list.count, e->list.items,
                              sizeof(mf_element), MF_MOST_CORNERS);
  mf_enter_span(context, span, 0, 0.5);
  if (!mf_parallel_for(context, (mf_loop){e->list.count, 2048, e, NULL, find_open_faces}))
    return false;
  mf_enter_span(context, span, 0.5, 1);
  return list_neighbors(context, e);
}
