#include "contour/segments.h"

/* Half-segment h is end h % 2 of segment h / 2. Those at one point form a list. */
typedef struct {
  const mf_curves *curves;
  int32_t *first, *next, *degrees;
  bool *used;
  mf_vectors path;
} chaining;

static int32_t unused_at(const chaining *c, int32_t point) {
  int32_t half = c->first[point];
  while (half >= 0 && c->used[half / 2])
    half = c->next[half];
  return half;
}

static bool walk(mf_context *context, chaining *c, int32_t start, double tiny, mf_mesh *mesh) {
  int32_t point = start, half = unused_at(c, start);
  c->path.count = 0;
  while (MF_PUSH(context, c->path, c->curves->points.items[point]) && half >= 0) {
    c->used[half / 2] = true;
    point = c->curves->segments.items[half / 2].ends[1 - half % 2];
    half = c->degrees[point] == 2 ? unused_at(c, point) : -1;
  }
  return !mf_failed(context) &&
         mf_mesh_add_polyline(context, mesh, c->path.items, c->path.count, point == start, tiny);
}

bool mf_chain_curves(mf_context *context, const mf_curves *curves, double tiny, mf_mesh *mesh) {
  const int64_t points = curves->points.count, segments = curves->segments.count;
  mf_arena *arena = NULL;
  chaining c = {.curves = curves, .first = mf_arena_take(context, &arena, points, sizeof(int32_t))};
  c.next = mf_arena_take(context, &arena, 2 * segments, sizeof(int32_t));
  c.degrees = mf_arena_take(context, &arena, points, sizeof(int32_t));
  c.used = mf_arena_take(context, &arena, segments, sizeof(bool));
  if (!mf_failed(context)) {
    memset(c.first, -1, sizeof(int32_t) * (size_t)points);
    for (int32_t half = 0; half < 2 * segments; ++half) {
      const int32_t point = curves->segments.items[half / 2].ends[half % 2];
      c.next[half] = c.first[point];
      c.first[point] = half;
      ++c.degrees[point];
    }
  }
  /* Open curves first. What is left then are loops. */
  for (int loops = 0; loops < 2; ++loops)
    for (int32_t point = 0; point < points; ++point)
      while (!mf_failed(context) && (c.degrees[point] == 2) == loops && unused_at(&c, point) >= 0)
        walk(context, &c, point, tiny, mesh);
  free(c.path.items);
  mf_arena_free(arena);
  return !mf_failed(context);
}
