/* The points at which an approximation is fitted and judged. */
#include "design/approximation/approximator.h"

#include "base/algebra/small.h"

void mf_approximator_close(mf_approximator *a) {
  mf_arena_free(a->arena);
  free(a->samples.items);
  free(a->centres.items);
  free(a->rows.items);
  free(a->equalities.items);
}

mf_vector mf_point_position(const mf_approximator *a, int32_t point) {
  return a->sample_positions && point >= a->first_sample
             ? a->sample_positions[point - a->first_sample]
             : mf_vertex_position(a->p->complex, point);
}

static void place_points(mf_approximator *a) {
  const int32_t *first = a->samples.items, *end = first + a->samples.count;
  const mf_vector origin = mf_point_position(a, *first);
  mf_vector rows[3] = {{0}};
  for (int32_t v = 0; v < a->count; ++v)
    a->x[v] = mf_times(1 / a->p->complex->diagonal, mf_minus(mf_point_position(a, v), origin));
  for (const int32_t *v = first; v < end; ++v)
    for (int k = 0; k < 3; ++k)
      rows[k] = mf_along(rows[k], MF_TRIPLE(a->x[*v])[k], a->x[*v]);
  const mf_eigensystem e = mf_eigensystem_of(3, rows);
  for (int32_t v = 0; v < a->count; ++v)
    a->x[v] = mf_apply((mf_vector[3]){e.vectors[2], e.vectors[1], e.vectors[0]}, a->x[v]);
  for (int k = 0; k < 3; ++k)
    a->rank += e.values[k] > 1e-11 * e.values[2];
}

/* The distinct places at which the field's array has values. */
static bool find_bare_samples(mf_context *context, const mf_scalar *scalar, mf_cloud *cloud) {
  const mf_positions *given = &scalar->field->whole->given;
  const int32_t *sites = scalar->field->arrays[scalar->array].geometry->site;
  mf_vector *points = mf_allocate(context, given->count, sizeof *points);
  for (int64_t i = 0; points && i < given->count; ++i) {
    double x[3] = {NAN, NAN, NAN};
    if (!sites || sites[i] >= 0)
      mf_given_position(given, i, x);
    points[i] = mf_vector_of(x);
  }
  const bool ok = points && mf_cloud_create(context, given->count, points, NULL, cloud);
  free(points);
  return ok;
}

static void take_bare_samples(mf_context *context, const mf_cloud *cloud, mf_approximator *a) {
  const mf_persistence *p = a->p;
  const int32_t count = cloud->tree.count, first = a->first_sample;
  const mf_implicit function = mf_scalar_implicit(&p->scalar);
  const mf_scalar_units units = mf_units_of(&p->scalar);
  mf_finder *finder = mf_finder_create(context, &a->arena, cloud, 2);
  a->sample_positions = mf_arena_take(context, &a->arena, count, sizeof(mf_vector));
  for (int32_t i = 0; i < count && !mf_failed(context); ++i) {
    double x[3];
    mf_given_position(&p->scalar.field->whole->given, cloud->tree.source[i], x);
    a->sample_positions[i] = mf_vector_of(x);
    const int own = mf_find_around(finder, mf_site(cloud, i), 2);
    a->partners[first + i] = first + finder->hits.index[finder->hits.count > 1 ? !own : own];
  }
  double *values = a->values + first;
  if (!mf_failed(context) &&
      mf_implicit_evaluate(context, &function, count, a->sample_positions, values, NULL))
    for (int32_t i = 0; i < count; ++i)
      values[i] = (units.offset + units.scale * values[i] - p->lowest) / p->range;
}

static void pair_vertices(mf_approximator *a) {
  for (int32_t v = 0; v < a->count; ++v) {
    a->partners[v] = v;
    mf_star_load_neighbors(a->star, v);
    for (int k = 0; k < a->star->count && a->partners[v] == v; ++k) {
      const int32_t other = a->star->neighbors[(k + v) % a->star->count];
      a->partners[v] = mf_is_present(a->p, other) ? other : v;
    }
  }
}

bool mf_approximator_open(mf_context *context, const mf_persistence *p, mf_approximator *a) {
  const int32_t vertices = p->complex->count;
  const bool is_bare = p->complex->given == 0;
  mf_cloud cloud = {0};
  *a = (mf_approximator){.p = p, .first_sample = is_bare ? vertices : 0};
  if (is_bare)
    find_bare_samples(context, &p->scalar, &cloud);
  const int32_t count = a->count = vertices + cloud.tree.count;
  a->star = mf_star_create(context, &a->arena, p->complex);
  a->x = mf_arena_take(context, &a->arena, count, sizeof *a->x);
  a->values = mf_arena_take(context, &a->arena, count, sizeof(double));
  a->residuals = mf_arena_take(context, &a->arena, count, sizeof(double));
  a->owners = mf_arena_take(context, &a->arena, count, sizeof(int32_t));
  a->partners = mf_arena_take(context, &a->arena, count, sizeof(int32_t));
  a->marks = mf_arena_take(context, &a->arena, count, sizeof *a->marks);
  if (!mf_failed(context))
    is_bare ? take_bare_samples(context, &cloud, a) : pair_vertices(a);
  mf_cloud_free(&cloud);
  if (mf_failed(context) || !MF_RESERVE(context, a->samples, count - a->first_sample))
    return false;
  for (int32_t v = 0; v < vertices; ++v)
    a->values[v] = (p->values[v] - p->lowest) / p->range;
  for (int32_t v = a->first_sample; v < count; ++v)
    if (!isnan(a->values[v]))
      a->samples.items[a->samples.count++] = v;
  place_points(a);
  return true;
}
