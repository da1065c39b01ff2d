/* Curves on a mesh, or on a plane that is cut into a grid of triangles. */
#include "contour/segments.h"

typedef struct {
  const mf_domain *domain;
  int64_t cells[2]; /* of a plane */
  int64_t node_count, triangle_count;
  double *values;
} net;

static mf_vector node_position(const net *n, int64_t node) {
  const mf_domain *d = n->domain;
  if (d->form == MF_ON_MESH)
    return mf_cloud_to_world(&d->cloud, mf_site(&d->cloud, (int32_t)node));
  const int64_t i = node % (n->cells[0] + 1), j = node / (n->cells[0] + 1);
  return mf_plus(d->corner, mf_along(mf_times((double)i / (double)n->cells[0], d->sides[0]),
                                     (double)j / (double)n->cells[1], d->sides[1]));
}

static inline void nodes_of(const net *n, int64_t triangle, int64_t nodes[3]) {
  if (n->domain->form == MF_ON_MESH) {
    for (int c = 0; c < 3; ++c)
      nodes[c] = mf_corners_of(&n->domain->triangles, triangle)[c];
    return;
  }
  const int64_t cell = triangle / 2;
  nodes[0] = cell + (int64_t)(((double)cell + 0.5) / (double)n->cells[0]);
  nodes[1] = nodes[0] + (triangle % 2 ? n->cells[0] + 1 : 1);
  nodes[2] = nodes[0] + n->cells[0] + 2;
}

static void corners_of(const void *source, int64_t triangle, mf_vector corners[3]) {
  int64_t nodes[3];
  nodes_of(source, triangle, nodes);
  for (int c = 0; c < 3; ++c)
    corners[c] = node_position(source, nodes[c]);
}

static bool evaluate_nodes(mf_context *context, const mf_contouring *c, net *n) {
  enum { RUN = 1 << 18 };
  const mf_domain *d = n->domain;
  n->node_count = d->cloud.tree.count, n->triangle_count = d->triangles.count;
  if (d->form == MF_IN_PLANE) {
    const double cell = fmax(mf_norm(d->sides[0]), mf_norm(d->sides[1])) / c->resolution;
    for (int a = 0; a < 2; ++a)
      n->cells[a] = (int64_t)fmax(1, ceil(d->stretch[a] * mf_norm(d->sides[a]) / cell - 1.37e-4));
    n->node_count = (n->cells[0] + 1) * (n->cells[1] + 1),
    n->triangle_count = 2 * n->cells[0] * n->cells[1];
  }
  n->values = mf_allocate(context, n->node_count, sizeof(double));
  mf_vector *points =
      mf_allocate(context, n->node_count < RUN ? n->node_count : RUN, sizeof *points);
  for (int64_t first = 0; first < n->node_count && !mf_failed(context); first += RUN) {
    const int64_t count = n->node_count - first < RUN ? n->node_count - first : RUN;
    for (int64_t i = 0; i < count; ++i)
      points[i] = node_position(n, first + i);
    mf_step(context, 0.4 * (double)first / (double)n->node_count,
            0.4 * (double)(first + count) / (double)n->node_count);
    mf_implicit_evaluate(context, &c->function, count, points, n->values + first, NULL);
  }
  free(points);
  return !mf_failed(context);
}

/* An edge that the level crosses, and the end of a segment that lies on it. */
typedef struct {
  int32_t nodes[2];
  int64_t half;
} crossing;

typedef struct {
  const net *net;
  MF_LIST(crossing) list;
} crossings;

static int compare(const void *a, const void *b) {
  const int32_t *p = ((const crossing *)a)->nodes, *q = ((const crossing *)b)->nodes;
  return p[0] != q[0] ? p[0] - q[0] : p[1] - q[1];
}

static mf_bracket bracket_of(const void *source, int64_t i) {
  const crossings *c = source;
  const int32_t *nodes = c->list.items[i].nodes;
  return (mf_bracket){{node_position(c->net, nodes[0]), node_position(c->net, nodes[1])},
                      {c->net->values[nodes[0]], c->net->values[nodes[1]]}};
}

static bool find_segments(mf_context *context, const net *n, const mf_level *level,
                          mf_curves *curves) {
  crossings found = {.net = n};
  for (int64_t t = 0; t < n->triangle_count && !mf_failed(context); ++t) {
    int64_t nodes[3];
    nodes_of(n, t, nodes);
    const bool above[3] = {n->values[nodes[0]] >= level->level, n->values[nodes[1]] >= level->level,
                           n->values[nodes[2]] >= level->level};
    if ((above[0] == above[1] && above[1] == above[2]) ||
        !MF_PUSH(context, curves->segments, (mf_segment){.triangle = t}))
      continue;
    for (int c = 0; c < 3; ++c) {
      const int32_t a = (int32_t)nodes[c], b = (int32_t)nodes[(c + 1) % 3];
      if (above[c] != above[(c + 1) % 3])
        (void)MF_PUSH(
            context, found.list,
            (crossing){{a < b ? a : b, a < b ? b : a}, 2 * curves->segments.count - 1 - above[c]});
    }
  }
  int32_t count = 0;
  if (!mf_failed(context) && found.list.count > 0)
    qsort(found.list.items, (size_t)found.list.count, sizeof(crossing), compare);
  for (int64_t i = 0; !mf_failed(context) && i < found.list.count; ++i) {
    const crossing next = found.list.items[i];
    if (count == 0 || compare(&next, &found.list.items[count - 1]) != 0)
      found.list.items[count++] = next;
    curves->segments.items[next.half / 2].ends[next.half % 2] = count - 1;
  }
  if (MF_RESIZE(context, curves->points, count))
    mf_find_roots(context, level, count, bracket_of, &found, curves->points.items, NULL);
  free(found.list.items);
  return !mf_failed(context);
}

static bool keep_near(mf_context *context, const mf_scalar *scalar, mf_curves *curves) {
  unsigned char *near = mf_allocate(context, curves->points.count, 1);
  if (near &&
      mf_scalar_mark_near(context, scalar, curves->points.count, curves->points.items, near)) {
    int64_t kept = 0;
    for (int64_t i = 0; i < curves->segments.count; ++i)
      if (near[curves->segments.items[i].ends[0]] && near[curves->segments.items[i].ends[1]])
        curves->segments.items[kept++] = curves->segments.items[i];
    curves->segments.count = kept;
  }
  free(near);
  return !mf_failed(context);
}

bool mf_contour_triangles(mf_context *context, const mf_contouring *c) {
  net n = {.domain = c->domain};
  mf_curves curves = {
      .corners_of = corners_of, .source = &n, .confined = c->domain->form == MF_ON_MESH};
  /* A mesh says itself where its surface is, unless some samples have no value, or it may leave
   * their solid. */
  const mf_geometry *g = c->scalar.field->arrays[c->scalar.array].geometry;
  const bool everywhere = c->extrapolate || (curves.confined && g->skipped == 0 &&
                                             !(g->elements && g->elements->has_solids));
  const double stretch = fmax(1, fmax(c->domain->stretch[0], c->domain->stretch[1]));
  for (int a = 0; a < 2 && c->domain->form == MF_IN_PLANE; ++a)
    curves.axes[a] = mf_unit(c->domain->sides[a]), curves.stretch[a] = c->domain->stretch[a];
  bool ok = evaluate_nodes(context, c, &n);
  for (int i = 0; ok && i < c->level_count; ++i) {
    const double done = 0.4 + 0.6 * i / c->level_count;
    curves.segments.count = 0;
    ok = mf_step(context, done, done) && find_segments(context, &n, &c->levels[i], &curves) &&
         (everywhere || keep_near(context, &c->scalar, &curves)) &&
         mf_refine_curves(context, &c->levels[i], c->tolerance, &curves) &&
         mf_chain_curves(context, &curves, fmin(1e-6 * c->domain->diagonal / stretch, c->tolerance),
                         c->mesh) &&
         mf_end_level(context, c, i);
  }
  free(n.values);
  free(curves.points.items);
  free(curves.segments.items);
  return ok;
}
