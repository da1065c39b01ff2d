#include "fits/guide.h"

#include "base/containers/quantile.h"
#include "surface/cloud/cloud.h"

bool mf_extend_guide(mf_context *context, mf_guide *guide, mf_vector x, double variance) {
  const mf_guide_node *last =
      guide->nodes.count ? &guide->nodes.items[guide->nodes.count - 1] : NULL;
  const double place = last ? last->place + mf_distance(last->x, x) : 0;
  return (last && !(place > last->place)) ||
         MF_PUSH(context, guide->nodes, (mf_guide_node){x, place, variance});
}

mf_guide_node mf_guide_at(const mf_guide *guide, double place) {
  const mf_guide_node *nodes = guide->nodes.items;
  const double length = mf_guide_length(guide);
  const double own = guide->is_closed ? place - length * floor(place / length) : place;
  int64_t lo = 0;
  for (int64_t hi = guide->nodes.count - 1; lo + 1 < hi;)
    *(nodes[(lo + hi) / 2].place <= own ? &lo : &hi) = (lo + hi) / 2;
  const double share = (own - nodes[lo].place) / (nodes[lo + 1].place - nodes[lo].place);
  return (mf_guide_node){mf_along(nodes[lo].x, share, mf_minus(nodes[lo + 1].x, nodes[lo].x)),
                         place, nodes[lo + (share > 0.5)].variance};
}

/* On the two segments at a node. */
static double nearest_place(const mf_guide *guide, int64_t node, mf_vector x) {
  const int64_t segments = guide->nodes.count - 1;
  double least = INFINITY, place = NAN;
  for (int64_t k = node - 1; k <= node; ++k) {
    const int64_t i = guide->is_closed && segments > 0 ? (k + segments) % segments : k;
    if (i < 0 || i >= segments)
      continue;
    const mf_guide_node *from = &guide->nodes.items[i];
    const mf_vector step = mf_minus(from[1].x, from->x);
    double share = mf_inner(mf_minus(x, from->x), step) / mf_inner(step, step);
    share = i > 0 || guide->is_closed ? fmax(share, 0) : share;
    share = i + 1 < segments || guide->is_closed ? fmin(share, 1) : share;
    const double distance = mf_distance(x, mf_along(from->x, share, step));
    if (distance < least)
      least = distance, place = from->place + share * (from[1].place - from->place);
  }
  return place;
}

bool mf_project_on_guide(mf_context *context, const mf_guide *guide, int64_t count,
                         const mf_vector *points, double *places) {
  mf_arena *arena = NULL;
  mf_cloud cloud = {0};
  mf_vector *nodes = mf_arena_take(context, &arena, guide->nodes.count, sizeof *nodes);
  for (int64_t i = 0; nodes && i < guide->nodes.count; ++i)
    nodes[i] = guide->nodes.items[i].x;
  mf_finder *finder = nodes && mf_cloud_create(context, guide->nodes.count, nodes, NULL, &cloud)
                          ? mf_finder_create(context, &arena, &cloud, 1)
                          : NULL;
  for (int64_t i = 0; finder && i < count && !mf_failed(context); ++i) {
    places[i] = NAN;
    if (!(mf_norm(points[i]) < 1e150))
      continue;
    const int hit = mf_find_around(finder, mf_cloud_from_world(&cloud, points[i]), 1);
    places[i] = nearest_place(guide, cloud.tree.source[finder->hits.index[hit]], points[i]);
  }
  mf_cloud_free(&cloud);
  mf_arena_free(arena);
  return !mf_failed(context);
}

double mf_local_scatter(const double *errors, int64_t count, int64_t middle, bool is_closed) {
  enum { FEWEST = 40, MOST = 400, PIECES = 25 };
  const double outlying = 5; /* medians, which is 3.4 standard deviations */
  const int width = (int)fmin((double)count, fmax(FEWEST, fmin(MOST, (double)count / PIECES)));
  int64_t first = middle - width / 2;
  if (!is_closed)
    first = first < 0 ? 0 : first + width > count ? count - width : first;
  double sizes[MOST], squares = 0, kept = 0;
  for (int i = 0; i < width; ++i)
    sizes[i] = fabs(errors[(first + i + count) % count]);
  const double limit = outlying * mf_quantile(sizes, width, 0.5);
  for (int i = 0; i < width; ++i)
    if (sizes[i] <= limit)
      squares += sizes[i] * sizes[i], kept += 1;
  return sqrt(squares / kept);
}
