/* Dijkstra's sweep, in which a front may also cross a triangle: its two known corners place the
 * source in the triangle's plane. That is exact on a flat surface. */
#include "surface/laplacian/laplacian.h"

#include "base/containers/heap.h"

typedef struct {
  const mf_laplacian *l;
  double *distances;
  int32_t *origins; /* the source that is nearest */
  mf_heap heap;
} sweep;

static void offer(mf_context *context, sweep *s, mf_heap_entry e, int32_t origin) {
  s->distances[e.item] = e.key, s->origins[e.item] = origin;
  mf_heap_push(context, &s->heap, e);
}

/* With A = (0, 0), B = (ab, 0), C above them and the source below: the distance from the source to
 * C, if the way leads between A and B. */
static double across(double ab, double ac, double bc, double to_a, double to_b) {
  const double cx = (ab * ab + ac * ac - bc * bc) / (2 * ab), cy2 = ac * ac - cx * cx;
  const double sx = (ab * ab + (to_a - to_b) * (to_a + to_b)) / (2 * ab),
               sy2 = to_a * to_a - sx * sx;
  if (!(sy2 > 0))
    return INFINITY;
  const double cy = sqrt(fmax(cy2, 0)), sy = sqrt(sy2), crossing = sx + (cx - sx) * sy / (sy + cy);
  return crossing >= 0 && crossing <= ab ? sqrt((cx - sx) * (cx - sx) + (cy + sy) * (cy + sy))
                                         : INFINITY;
}

static void spread(mf_context *context, sweep *s, int32_t from) {
  const mf_cells *cells = &s->l->triangles;
  for (int32_t i = cells->starts[from]; i < cells->starts[from + 1]; ++i) {
    const int32_t *corners = mf_corners_of(cells, cells->around[i]);
    const double *side = s->l->sides[cells->around[i]].opposite, *d = s->distances;
    const int a = corners[1] == from ? 1 : 2 * (corners[2] == from);
    for (int turn = 1; turn < 3; ++turn) {
      const int c = (a + turn) % 3, b = 3 - a - c;
      double best = d[from] + side[b];
      if (d[corners[b]] <= d[from] && s->origins[corners[b]] == s->origins[from])
        best = fmin(best, across(side[c], side[b], side[a], d[from], d[corners[b]]));
      /* Behind an obtuse angle a site may be improved after its turn, and then has another. */
      if (best < d[corners[c]] - 1e-5 * side[b])
        offer(context, s, (mf_heap_entry){best, corners[c]}, s->origins[from]);
    }
  }
}

double *mf_geodesic_distances(mf_context *context, const mf_laplacian *l, int64_t count,
                              const int32_t *sources) {
  const int32_t size = mf_size_of(l);
  sweep s = {l,
             mf_allocate(context, size, sizeof(double)),
             mf_allocate(context, size, sizeof(int32_t)),
             {0}};
  for (int32_t site = 0; s.distances && site < size; ++site)
    s.distances[site] = INFINITY;
  for (int64_t i = 0; s.distances && i < count && !mf_failed(context); ++i)
    offer(context, &s, (mf_heap_entry){0, sources[i]}, sources[i]);
  for (int64_t done = 0; s.distances && s.heap.count > 0 && !mf_failed(context);) {
    const mf_heap_entry next = mf_heap_pop(&s.heap);
    if (next.key > s.distances[next.item])
      continue;
    spread(context, &s, next.item);
    if (++done % 4096 == 0)
      mf_progress(context, (double)done / ((double)done + 0.5 * size));
  }
  free(s.heap.items);
  free(s.origins);
  if (!mf_failed(context))
    return s.distances;
  free(s.distances);
  return NULL;
}
