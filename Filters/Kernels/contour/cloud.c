/* Curves on a point-sampled surface. Links whose ends lie on different sides of the level give
 * seeds, and each seed that no curve has passed yet starts a new one. Levels run in parallel. */
#include "contour/contouring.h"

#include "base/parallel.h"
#include "contour/tracer.h"

/* A curve goes on through a hole for this many spacings. If it meets no samples, it was a border.
 */
static const double LONGEST_GAP = 8;

typedef struct {
  mf_curve_point point;
  int32_t next; /* the one before at the same site, plus 1 */
  int32_t curve;
  double length; /* along the curve, signed, from its seed */
  double stride; /* the longer of its two steps */
} footprint;

typedef struct {
  const mf_contouring *contouring;
  mf_scalar scalar; /* for one point at a time */
  mf_implicit function;
  double *values; /* at the sites */
  mf_mesh **meshes;
} tracing;

typedef struct {
  mf_tracer tracer;
  int32_t *latest; /* for each site, the last footprint that is nearest to it, plus 1 */
  MF_LIST(footprint) trail;
  int32_t curve;
} walker;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const tracing *t = job;
  const mf_cloud *cloud = &t->contouring->domain->surface->scan.cloud;
  walker *w = mf_arena_take(context, arena, 1, sizeof *w);
  if (!w)
    return NULL;
  w->tracer = (mf_tracer){.cloud = cloud,
                          .surface = &t->contouring->domain->surface->function,
                          .function = &t->function,
                          .tolerance = t->contouring->tolerance / cloud->size};
  w->tracer.finder = mf_finder_create(context, arena, cloud, MF_TRACER_NEIGHBORS);
  w->tracer.surface_scratch = w->tracer.surface->prepare(context, w->tracer.surface->self, arena);
  w->tracer.scratch = t->function.prepare(context, t->function.self, arena);
  w->latest = mf_arena_take(context, arena, cloud->tree.count, sizeof(int32_t));
  return w;
}

static bool leave_footprint(mf_context *context, walker *w, const mf_curve_point *s, double length,
                            double stride) {
  if (!MF_PUSH(context, w->trail, (footprint){*s, w->latest[s->nearest], w->curve, length, stride}))
    return false;
  w->latest[s->nearest] = (int32_t)w->trail.count;
  return true;
}

/* An earlier footprint on the same stretch of curve as a point, or null. `slack` widens the
 * test. */
static const footprint *find_footprint(const walker *w, const mf_curve_point *s, double length,
                                       double slack) {
  const mf_cloud *cloud = w->tracer.cloud;
  for (int k = -1; k < cloud->link_count; ++k)
    for (int32_t i = w->latest[k < 0 ? s->nearest : mf_links_of(cloud, s->nearest)[k]]; i;
         i = w->trail.items[i - 1].next) {
      const footprint *f = &w->trail.items[i - 1];
      const mf_vector d = mf_minus(s->x, f->point.x);
      const double radius = 0.75 * f->stride + slack, along = mf_inner(d, f->point.tangent);
      if (mf_inner(d, d) <= radius * radius &&
          mf_inner(d, d) - along * along <= pow(0.2 * f->stride + slack, 2) &&
          mf_inner(s->tangent, f->point.tangent) > 0.5 &&
          mf_inner(s->normal, f->point.normal) > 0 &&
          (f->curve != w->curve || fabs(length - f->length) > 3 * radius))
        return f;
    }
  return NULL;
}

/* Walks from the footprint `seed`. Returns the end of the footprints that count, and in *met the
 * footprint of this same curve that the walk ran into, or -1. */
static int64_t walk(mf_context *context, walker *w, int64_t seed, double sign, int64_t *met) {
  mf_curve_point here = w->trail.items[seed].point, next;
  int64_t end = w->trail.count, last = seed;
  double step = 0.4 * here.spacing, length = 0, outside = 0;
  mf_vector last_inside = here.x;
  *met = -1;
  while (outside < LONGEST_GAP * here.spacing &&
         mf_tracer_advance(&w->tracer, &here, sign, &step, &next)) {
    const double stride = mf_distance(next.x, here.x);
    w->trail.items[last].stride = fmax(w->trail.items[last].stride, stride);
    length += sign * stride;
    /* A long detour through empty space has not crossed a hole: it has run around a border. */
    if (next.inside && outside > 3 * here.spacing &&
        outside > 1.3 * mf_distance(next.x, last_inside))
      break;
    last_inside = next.inside ? next.x : last_inside;
    const footprint *known = find_footprint(w, &next, length, 0);
    if (known) {
      *met = known->curve == w->curve ? known - w->trail.items : -1;
      return *met >= 0 ? w->trail.count : end;
    }
    last = w->trail.count;
    if (!leave_footprint(context, w, &next, length, stride))
      break;
    outside = next.inside ? 0 : outside + stride;
    end = next.inside ? w->trail.count : end;
    here = next;
  }
  return end;
}

static void trace_curve(mf_context *context, walker *w, const mf_curve_point *start,
                        mf_mesh *mesh) {
  const int64_t seed = w->trail.count;
  int64_t met = -1;
  ++w->curve;
  if (!leave_footprint(context, w, start, 0, 0.05 * start->spacing))
    return;
  const int64_t forward_end = walk(context, w, seed, 1, &met), backward = w->trail.count;
  const bool closed = met >= 0;
  const int64_t first = closed ? met : seed,
                backward_end = closed ? backward : walk(context, w, seed, -1, &met);
  mf_vector *points = mf_allocate(context, w->trail.count - seed, sizeof *points);
  int64_t count = 0;
  const mf_cloud *cloud = w->tracer.cloud;
  for (int64_t i = backward_end - 1; points && i >= backward; --i)
    points[count++] = mf_cloud_to_world(cloud, w->trail.items[i].point.x);
  for (int64_t i = first; points && i < forward_end; ++i)
    points[count++] = mf_cloud_to_world(cloud, w->trail.items[i].point.x);
  if (points)
    mf_mesh_add_polyline(context, mesh, points, count, closed, 0);
  free(points);
}

static void try_link(mf_context *context, const tracing *t, walker *w, int32_t a, int32_t b,
                     mf_mesh *mesh) {
  const mf_cloud *cloud = w->tracer.cloud;
  const double share = (w->tracer.level->level - t->values[a]) / (t->values[b] - t->values[a]);
  const mf_vector x =
      mf_along(mf_site(cloud, a), share, mf_minus(mf_site(cloud, b), mf_site(cloud, a)));
  mf_curve_point start;
  if (mf_inner(cloud->normals[a], cloud->normals[b]) > 0 &&
      mf_tracer_project(&w->tracer, x, mf_unit(mf_plus(cloud->normals[a], cloud->normals[b])),
                        cloud->tree.neighbor_radius[a], &start) &&
      start.inside && !find_footprint(w, &start, INFINITY, 0.05 * start.spacing))
    trace_curve(context, w, &start, mesh);
}

static void trace_levels(mf_context *context, void *job, void *scratch, int64_t begin,
                         int64_t end) {
  const tracing *t = job;
  walker *w = scratch;
  const mf_cloud *cloud = w->tracer.cloud;
  for (int64_t i = begin; i < end && (t->meshes[i] = mf_mesh_create(context, 1)); ++i) {
    w->tracer.level = &t->contouring->levels[i];
    const double level = w->tracer.level->level;
    for (int32_t a = 0; a < cloud->tree.count && !mf_failed(context); ++a)
      for (int k = 0; k < cloud->link_count && k < 8; ++k) {
        const int32_t b = mf_links_of(cloud, a)[k];
        if ((t->values[a] >= level) != (t->values[b] >= level)) {
          try_link(context, t, w, a, b, t->meshes[i]);
          break;
        }
      }
    for (int64_t k = 0; k < w->trail.count; ++k)
      w->latest[w->trail.items[k].point.nearest] = 0;
    free(w->trail.items);
    memset(&w->trail, 0, sizeof w->trail);
  }
}

static bool collect(mf_context *context, const mf_mesh *from, mf_mesh *to) {
  for (int64_t i = 0; i + 1 < from->starts.count; ++i) {
    const int64_t *corners = from->corners.items + from->starts.items[i],
                  count = from->starts.items[i + 1] - from->starts.items[i];
    const bool closed = corners[0] == corners[count - 1];
    if (!mf_mesh_add_polyline(context, to, from->points.items + corners[0], count - closed, closed,
                              0))
      return false;
  }
  return true;
}

bool mf_contour_cloud(mf_context *context, const mf_contouring *c) {
  const mf_cloud *cloud = &c->domain->surface->scan.cloud;
  tracing t = {.contouring = c,
               .scalar = c->scalar,
               .values = mf_allocate(context, cloud->tree.count, sizeof(double))};
  t.scalar.batch = 1;
  t.function = mf_scalar_implicit(&t.scalar);
  t.meshes = mf_allocate_zeroed(context, c->level_count, sizeof(void *));
  mf_vector *points = mf_allocate(context, cloud->tree.count, sizeof *points);
  for (int32_t i = 0; points && i < cloud->tree.count; ++i)
    points[i] = mf_cloud_to_world(cloud, mf_site(cloud, i));
  bool ok =
      mf_step(context, 0, 0.2) &&
      mf_implicit_evaluate(context, &c->function, cloud->tree.count, points, t.values, NULL) &&
      mf_step(context, 0.2, 1) &&
      mf_parallel_for(context, (mf_loop){c->level_count, 1, &t, prepare, trace_levels});
  for (int i = 0; t.meshes && i < c->level_count; ++i) {
    ok = ok && collect(context, t.meshes[i], c->mesh) && mf_end_level(context, c, i);
    mf_mesh_destroy(t.meshes[i]);
  }
  free(points);
  free(t.values);
  free(t.meshes);
  return ok;
}
