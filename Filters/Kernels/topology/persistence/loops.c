/* Pairs triangles with the edges whose loops they fill, by reducing their boundaries.
 *
 * A boundary is pushed down through the triangles that the links have cancelled, until its newest
 * edge is one that started a loop. Edges that joined components can never be that, and are left
 * out. */
#include "topology/persistence/persistence.h"

enum { LEVELS = 6 }; /* 64^6 is more than there are edges */

/* A set of edges, as a tree of 64-bit words in which each bit tells of a word below it. */
typedef struct {
  int levels;
  uint64_t *words[LEVELS];
} chain;

static inline void toggle(const chain *c, int32_t edge) {
  uint32_t at = (uint32_t)edge;
  for (int level = 0; level < c->levels; ++level, at /= 64) {
    const uint64_t before = c->words[level][at / 64], after = before ^ 1ULL << at % 64;
    c->words[level][at / 64] = after;
    if (before && after)
      return;
  }
}

/* Removes and returns the newest edge, or -1. */
static inline int32_t pop(const chain *c) {
  if (!c->words[c->levels - 1][0])
    return -1;
  int32_t at = 0;
  for (int level = c->levels - 1; level >= 0; --level)
    at = 64 * at + 63 - __builtin_clzll(c->words[level][at]);
  toggle(c, at);
  return at;
}

typedef struct {
  mf_edges *edges;
  chain boundary;
  /* For each closed edge, the vertex of the triangle that closed it and the rest of that one's
   * boundary, up to a -1. The edge's parent then holds CLOSED - its place here. */
  MF_LIST(int32_t) rests;
} reduction;

enum { CLOSED = MF_EDGE_OPEN - 1 };

static inline void add_edge(const reduction *r, int32_t edge) {
  if (r->edges->items[edge].parent != MF_EDGE_JOINS)
    toggle(&r->boundary, edge);
}

/* The side that completes a triangle, given the two that meet at its highest corner. */
static inline int32_t third_side(const mf_edges *edges, int32_t first, int32_t second) {
  const int32_t a = edges->items[first].lower, b = edges->items[second].lower;
  int32_t edge = edges->starts[a > b ? a : b];
  while (edges->items[edge].lower != (a > b ? b : a))
    ++edge;
  return edge;
}

/* Closes an edge with a triangle. False if that encloses a void instead. */
static bool reduce(mf_context *context, reduction *r, const mf_critical_simplex *triangle) {
  add_edge(r, triangle->edges[0]);
  add_edge(r, triangle->edges[1]);
  add_edge(r, third_side(r->edges, triangle->edges[0], triangle->edges[1]));
  int32_t edge = pop(&r->boundary);
  for (; edge >= 0 && r->edges->items[edge].parent != MF_EDGE_OPEN; edge = pop(&r->boundary)) {
    const int32_t parent = r->edges->items[edge].parent;
    if (parent >= 0) {
      add_edge(r, parent);
      add_edge(r, third_side(r->edges, edge, parent));
    } else if (r->rests.items) {
      for (const int32_t *rest = r->rests.items + (CLOSED - parent) + 1; *rest >= 0; ++rest)
        toggle(&r->boundary, *rest);
    }
  }
  if (edge < 0 ||
      !mf_require(context, r->rests.count < INT32_MAX + CLOSED, MF_TOO_LARGE,
                  "There are too many saddles to pair. Use a coarser or smoother input."))
    return false;
  r->edges->items[edge].parent = CLOSED - (int32_t)r->rests.count;
  (void)MF_PUSH(context, r->rests, triangle->vertex);
  for (int32_t rest = 0; rest >= 0 && !mf_failed(context);)
    rest = pop(&r->boundary), (void)MF_PUSH(context, r->rests, rest);
  return true;
}

bool mf_close_loops(mf_context *context, mf_persistence *p, mf_edges *edges,
                    const mf_critical_simplices *triangles) {
  const mf_critical_simplices *saddles = &p->saddles[MF_DOWN];
  for (int64_t i = 0; i < saddles->count; ++i)
    if (saddles->items[i].extremum >= 0)
      edges->items[saddles->items[i].edges[0]].parent = MF_EDGE_JOINS;
  mf_arena *arena = NULL;
  reduction r = {.edges = edges};
  int64_t words = edges->count + 2;
  do {
    words = (words + 63) / 64;
    r.boundary.words[r.boundary.levels++] = mf_arena_take(context, &arena, words, sizeof(uint64_t));
  } while (words > 1);
  for (int64_t i = 0; i < triangles->count && !mf_failed(context); ++i) {
    const mf_critical_simplex *triangle = &triangles->items[i];
    if (i % 1024 == 0)
      mf_progress(context, (double)i / (double)triangles->count);
    if (triangle->extremum < 0 && !reduce(context, &r, triangle))
      mf_add_pair(context, p, &p->pairs, 2, triangle->vertex, -1);
  }
  for (int64_t i = 0; i < saddles->count && !mf_failed(context); ++i) {
    const int32_t parent = edges->items[saddles->items[i].edges[0]].parent;
    if (parent != MF_EDGE_JOINS)
      mf_add_pair(context, p, &p->pairs, 1, saddles->items[i].vertex,
                  parent == MF_EDGE_OPEN || !r.rests.items ? -1 : r.rests.items[CLOSED - parent]);
  }
  free(r.rests.items);
  mf_arena_free(arena);
  return !mf_failed(context);
}
