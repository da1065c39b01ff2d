/* The nearest point of a fine, even mesh lies on a cell at one of the few nearest vertices. */
#include "base/parallel.h"
#include "surface/cloud/cloud.h"
#include "surface/mesh/mesh.h"

enum { NEAREST = 4 };

typedef struct {
  const mf_mesh *mesh;
  mf_cloud vertices;
  int64_t *starts, *corners; /* for each site: where the corners are listed at which it is */
  const mf_vector *points;
  double *distances;
} measuring;

static mf_vector from_segment(mf_vector x, mf_vector a, mf_vector b) {
  const mf_vector side = mf_minus(b, a), d = mf_minus(x, a);
  return mf_along(
      d, -mf_lesser(mf_greater(mf_inner(d, side) / (mf_inner(side, side) + 1e-300), 0), 1), side);
}

/* The offset of x from the nearest point of a triangle with this normal, of any length. */
static mf_vector from_triangle(mf_vector x, const mf_vector c[3], mf_vector normal) {
  mf_vector least = mf_minus(x, c[0]);
  bool is_over = true;
  for (int k = 0; k < 3; ++k) {
    if (mf_inner(mf_cross(mf_minus(c[(k + 1) % 3], c[k]), mf_minus(x, c[k])), normal) > 0)
      continue;
    const mf_vector d = from_segment(x, c[k], c[(k + 1) % 3]);
    least = mf_inner(d, d) < mf_inner(least, least) ? d : least, is_over = false;
  }
  return is_over ? mf_times(mf_inner(least, normal) / mf_inner(normal, normal), normal) : least;
}

/* The offset of x from the cell that goes on from a corner, and that one's normal times its size.
 */
static mf_vector from_cell(const measuring *m, int64_t corner, mf_vector x, mf_vector *normal) {
  const mf_mesh *mesh = m->mesh;
  const int64_t a = mesh->corners.items[corner];
  const mf_vector *p = mesh->points.items;
  if (mesh->dimension == 1) {
    const int64_t b = mesh->corners.items[corner + 1];
    *normal =
        mf_times(mf_distance(p[a], p[b]), mf_plus(mesh->normals.items[a], mesh->normals.items[b]));
    return from_segment(x, p[a], p[b]);
  }
  const mf_vector c[3] = {p[a], p[mf_point_after(mesh, corner)], p[mf_point_before(mesh, corner)]};
  *normal = mf_twice_area_at(mesh, corner);
  return from_triangle(x, c, *normal);
}

/* The cells vote on the sign, the nearer ones far more, so that no sliver or crease decides it. */
static double distance_at(const measuring *m, mf_finder *finder, mf_vector x) {
  double least = INFINITY, votes = 0;
  mf_find_around(finder, mf_cloud_from_world(&m->vertices, x), NEAREST);
  for (int k = 0; k < finder->hits.count; ++k)
    for (int64_t i = m->starts[finder->hits.index[k]]; i < m->starts[finder->hits.index[k] + 1];
         ++i) {
      mf_vector normal;
      const mf_vector d = mf_times(1 / m->vertices.size, from_cell(m, m->corners[i], x, &normal));
      const double square = mf_inner(d, d);
      least = mf_lesser(least, square), votes += mf_inner(d, normal) / (square * square + 1e-100);
    }
  return copysign(m->vertices.size * sqrt(least), votes);
}

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  return mf_finder_create(context, arena, &((const measuring *)job)->vertices, NEAREST);
}

static void measure_range(mf_context *context, void *job, void *finder, int64_t begin,
                          int64_t end) {
  (void)context;
  const measuring *m = job;
  for (int64_t i = begin; i < end; ++i)
    m->distances[i] = mf_norm(m->points[i]) < 1e150 ? distance_at(m, finder, m->points[i]) : NAN;
}

/* A segment is listed at both its ends, by its first corner. */
static bool list_corners(mf_context *context, measuring *m) {
  const mf_mesh *mesh = m->mesh;
  const int ends = mesh->dimension == 1 ? 2 : 1;
  m->starts = mf_allocate_zeroed(context, m->vertices.tree.count + 1, sizeof *m->starts);
  m->corners = mf_allocate(context, ends * mesh->corners.count, sizeof *m->corners);
  for (int pass = 0; pass < 2 && !mf_failed(context); ++pass) {
    for (int64_t cell = 0; cell + 1 < mesh->starts.count; ++cell)
      for (int64_t i = mesh->starts.items[cell]; i + ends <= mesh->starts.items[cell + 1]; ++i)
        for (int end = 0; end < ends; ++end) {
          int64_t *start = &m->starts[m->vertices.site[mesh->corners.items[i + end]]];
          if (pass == 0)
            ++*start;
          else
            m->corners[--*start] = i;
        }
    for (int32_t site = 1; pass == 0 && site <= m->vertices.tree.count; ++site)
      m->starts[site] += m->starts[site - 1];
  }
  return !mf_failed(context);
}

mf_status mf_mesh_distances(mf_context *context, const mf_mesh *mesh, int64_t count,
                            const double *points, double *distances) {
  measuring m = {mesh, .points = (const mf_vector *)points, distances};
  if (mf_begin(context) &&
      mf_require(context, mesh && (count <= 0 || (points && distances)), MF_INVALID_ARGUMENT,
                 "The mesh, the points or the distances are null.") &&
      mf_require(context, mesh->points.count > 0 && mesh->normals.count > 0, MF_INVALID_DATA,
                 "Distances need a mesh that has points and normals.") &&
      mf_step(context, 0, 0.1) &&
      mf_cloud_create(context, mesh->points.count, mesh->points.items, NULL, &m.vertices) &&
      list_corners(context, &m) && mf_step(context, 0.1, 1))
    mf_parallel_for(context, (mf_loop){count, 1024, &m, prepare, measure_range});
  mf_cloud_free(&m.vertices);
  free(m.starts), free(m.corners);
  return mf_end(context);
}
