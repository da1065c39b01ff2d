/* The function is extruded from the plane and polygonised in one layer of cells. The lower rims of
 * those strips are the polylines. */
#include "surface/meshing/outline.h"

#include "surface/meshing/polygoniser.h"
#include "surface/meshing/rim.h"

typedef struct {
  const mf_cloud *cloud;
  const mf_implicit *function;
  mf_vector origin, u, v;
  double hole_size;
} extrusion;

typedef struct {
  void *inner;
  mf_vector points[MF_IMPLICIT_BATCH];
} scratch;

static mf_vector in_space(const extrusion *e, mf_vector p) {
  return mf_along(mf_along(e->origin, p.x, e->u), p.y, e->v);
}

static mf_vector in_plane(const extrusion *e, mf_vector d) {
  return (mf_vector){mf_inner(d, e->u), mf_inner(d, e->v), 0};
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_implicit *function = ((const extrusion *)self)->function;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    s->inner = function->prepare(context, function->self, arena);
  return s;
}

static void evaluate(const void *self, void *memory, int count, const mf_vector *points,
                     double *values, mf_vector *gradients) {
  const extrusion *e = self;
  scratch *s = memory;
  for (int i = 0; i < count; ++i)
    s->points[i] = in_space(e, points[i]);
  e->function->evaluate(e->function->self, s->inner, count, s->points, values, gradients);
  for (int i = 0; gradients && i < count; ++i)
    gradients[i] = in_plane(e, gradients[i]);
}

static bool admits(const void *user, mf_vector centre, double radius) {
  const extrusion *e = user;
  return mf_is_near_sites(e->cloud, e->hole_size, in_space(e, centre), radius);
}

static bool make_strips(mf_context *context, const extrusion *e, double cell, mf_mesh *strips) {
  const mf_cloud *cloud = e->cloud;
  mf_box box = mf_box_empty();
  for (int32_t site = 0; site < cloud->tree.count; ++site)
    mf_box_add(&box, MF_TRIPLE(in_plane(e, mf_minus(mf_site(cloud, site), e->origin))));
  box = mf_box_of_cells(box, cell, fmin(e->hole_size * cloud->spacing, 0.1));
  box.lo[2] = 0, box.hi[2] = cell;
  const mf_implicit function = {e, prepare, evaluate};
  mf_polygoniser polygoniser;
  bool ok = mf_polygoniser_open(context, &function, &box, (double[3]){cell, cell, cell}, NULL,
                                &polygoniser);
  polygoniser.admits = admits, polygoniser.user = e;
  for (int32_t site = 0; ok && site < cloud->tree.count; ++site)
    ok = mf_seed_at(context, &polygoniser, in_plane(e, mf_minus(mf_site(cloud, site), e->origin)));
  atomic_llong jumps = 0;
  ok = ok &&
       mf_polygonise(context, &polygoniser, &(mf_level){&function, 0, 1e-5 * cell, &jumps}, strips);
  mf_polygoniser_close(&polygoniser);
  return ok;
}

typedef struct {
  const extrusion *extrusion;
  const mf_mesh *strips;
  int32_t *next;    /* along a lower rim, or -1 */
  int64_t *nearest; /* site */
  mf_numbers chain;
} tracing;

static double distance_of(const tracing *t, int64_t point) {
  return mf_spacings_from(t->extrusion->cloud, (int32_t)t->nearest[point],
                          t->strips->points.items[point]);
}

/* An open chain loses what runs on past its last sites. One that passes few sites is spurious. */
static void add_chain(mf_context *context, const tracing *t, bool is_closed, mf_mesh *mesh) {
  const int64_t *chain = t->chain.items, base = mesh->points.count;
  int64_t first = 0, end = t->chain.count, sites = 0;
  while (!is_closed && first + 1 < end &&
         (distance_of(t, chain[first]) > 1 ||
          distance_of(t, chain[first + 1]) < distance_of(t, chain[first])))
    ++first;
  while (!is_closed && first + 1 < end &&
         (distance_of(t, chain[end - 1]) > 1 ||
          distance_of(t, chain[end - 2]) < distance_of(t, chain[end - 1])))
    --end;
  for (int64_t i = first + 1; i < end; ++i)
    sites += t->nearest[chain[i]] != t->nearest[chain[i - 1]] && distance_of(t, chain[i]) < 1;
  if (sites < 4)
    return;
  for (int64_t i = first; i < end; ++i) {
    const mf_vector n = t->strips->normals.items[chain[i]];
    (void)(MF_PUSH(context, mesh->corners, mesh->points.count) &&
           MF_PUSH(context, mesh->points, t->strips->points.items[chain[i]]) &&
           MF_PUSH(context, mesh->normals,
                   mf_along(mf_times(n.x, t->extrusion->u), n.y, t->extrusion->v)));
  }
  (void)((!is_closed || MF_PUSH(context, mesh->corners, base)) &&
         MF_PUSH(context, mesh->starts, mesh->corners.count));
}

static void follow(mf_context *context, tracing *t, int32_t start, mf_mesh *mesh) {
  int32_t at = start;
  for (t->chain.count = 0;
       at >= 0 && (at != start || t->chain.count == 0) && MF_PUSH(context, t->chain, at);) {
    const int32_t following = t->next[at];
    t->next[at] = -1;
    at = following;
  }
  if (!mf_failed(context))
    add_chain(context, t, at == start, mesh);
}

/* Between two curves that face the same way, the function has a zero that passes no site. */
static void cut_detour(const tracing *t, int32_t start) {
  const mf_vector *points = t->strips->points.items;
  const double longest = 2 * t->extrusion->hole_size *
                         mf_trusted_spacing(t->extrusion->cloud, (int32_t)t->nearest[start]);
  double length = 0;
  for (int32_t at = t->next[start];
       at >= 0 && t->next[at] >= 0 && distance_of(t, at) > 1 && length <= longest; at = t->next[at])
    length += mf_distance(points[at], points[t->next[at]]);
  if (length > longest)
    t->next[start] = -1;
}

static void chain_rims(mf_context *context, tracing *t, const bool *is_lower, bool *has_previous,
                       mf_mesh *mesh) {
  const int32_t count = (int32_t)t->strips->points.count;
  for (int32_t i = 0; i < count; ++i)
    if (is_lower[i] && distance_of(t, i) <= 1)
      cut_detour(t, i);
  for (int32_t i = 0; i < count; ++i) {
    const int32_t next = t->next[i];
    if (next >= 0 && is_lower[i] && is_lower[next] && distance_of(t, i) < t->extrusion->hole_size &&
        distance_of(t, next) < t->extrusion->hole_size)
      has_previous[next] = true;
    else
      t->next[i] = -1;
  }
  for (int closed = 0; closed < 2; ++closed)
    for (int32_t i = 0; i < count && !mf_failed(context); ++i)
      if (t->next[i] >= 0 && (closed || !has_previous[i]))
        follow(context, t, i, mesh);
}

bool mf_trace_outline(mf_context *context, const mf_cloud *cloud, const mf_implicit *function,
                      double cell, double hole_size, mf_mesh *mesh) {
  extrusion e = {cloud, function, .u = mf_perpendicular(cloud->plane), .hole_size = hole_size};
  e.v = mf_cross(cloud->plane, e.u);
  for (int32_t site = 0; site < cloud->tree.count; ++site)
    e.origin = mf_along(e.origin, 1.0 / cloud->tree.count, mf_site(cloud, site));
  mf_mesh *strips = mf_mesh_create(context, 2);
  tracing t = {&e, .strips = strips};
  mf_arena *arena = NULL;
  if (strips && make_strips(context, &e, cell, strips)) {
    const int64_t count = strips->points.count;
    bool *marks = mf_arena_take(context, &arena, 2 * count, sizeof *marks);
    for (int64_t i = 0; marks && i < count; ++i) {
      marks[i] = strips->points.items[i].z < cell / 2;
      strips->points.items[i] = in_space(&e, strips->points.items[i]);
    }
    t.next = mf_link_rims(context, strips);
    t.nearest = mf_nearest_sites(context, cloud, count, strips->points.items);
    if (marks && t.next && t.nearest)
      chain_rims(context, &t, marks, marks + count, mesh);
  }
  free(t.next), free(t.nearest), free(t.chain.items);
  mf_arena_free(arena);
  mf_mesh_destroy(strips);
  return !mf_failed(context);
}
