/* Solves L M^-1 L x = 0 at the free vertices, with the cotangent Laplacian L and the masses M of
 * the surface as it is. A few rounds remove the trace of the first shape. */
#include "surface/meshing/fairing.h"

#include "base/algebra/cholesky.h"
#include "base/containers/sets.h"
#include "base/ties.h"

/* In spacings from the nearest site: a hole reaches the first, which random gaps do not, and ends
 * at the second. */
static const double DEEP = MF_OFF_TIES(2.3), SHALLOW = MF_OFF_TIES(0.7);
enum { ROUNDS = 3 };

typedef struct {
  mf_mesh *mesh;
  int32_t *place;            /* of each vertex among the listed ones, or -1 */
  MF_LIST(int32_t) vertices; /* the free ones, and then two rings around them */
  int32_t free_count;
  mf_numbers triangles; /* their first corners */
} patch;

static bool list_vertex(mf_context *context, patch *p, int64_t vertex) {
  if (p->place[vertex] >= 0)
    return true;
  p->place[vertex] = (int32_t)p->vertices.count;
  return MF_PUSH(context, p->vertices, (int32_t)vertex);
}

static void list_free_vertices(mf_context *context, const mf_cloud *cloud, patch *p) {
  const mf_mesh *mesh = p->mesh;
  const int32_t count = (int32_t)mesh->points.count;
  int32_t *region = mf_sets_create(context, count);
  unsigned char *depths = mf_allocate(context, count, 1);
  for (int32_t i = 0; depths && i < count; ++i) {
    const double depth = mf_spacings_from(cloud, (int32_t)mesh->nearest[i], mesh->points.items[i]);
    depths[i] = (depth > SHALLOW) + (depth > DEEP);
  }
  if (region && depths && memchr(depths, 2, (size_t)count)) {
    for (int64_t i = 0; i < mesh->corners.count; ++i)
      if (depths[mesh->corners.items[i]] && depths[mf_point_after(mesh, i)])
        mf_unite(region, (int32_t)mesh->corners.items[i], (int32_t)mf_point_after(mesh, i));
    for (int32_t i = 0; i < count; ++i)
      if (depths[i] == 2)
        depths[mf_set_of(region, i)] = 2;
    for (int32_t i = 0; i < count; ++i)
      if (depths[mf_set_of(region, i)] == 2)
        list_vertex(context, p, i);
  }
  p->free_count = (int32_t)p->vertices.count;
  free(region), free(depths);
}

static bool add_rings(mf_context *context, patch *p) {
  const int64_t *corners = p->mesh->corners.items;
  for (int ring = 0; ring < 2; ++ring) {
    const uint32_t inner = (uint32_t)p->vertices.count;
    p->triangles.count = 0;
    for (int64_t i = 0; i < p->mesh->corners.count; i += 3) {
      bool touches = false;
      for (int c = 0; c < 3; ++c)
        touches |= (uint32_t)p->place[corners[i + c]] < inner;
      for (int c = 0; touches && c < 3; ++c)
        list_vertex(context, p, corners[i + c]);
      if (touches && !MF_PUSH(context, p->triangles, i))
        return false;
    }
  }
  return !mf_failed(context);
}

static bool assemble(mf_context *context, const patch *p, mf_sparse *square) {
  const mf_mesh *mesh = p->mesh;
  mf_links links = {0};
  mf_sparse stiffness = {0};
  double *masses = mf_allocate_zeroed(context, p->vertices.count, sizeof *masses);
  for (int64_t k = 0; masses && k < 3 * p->triangles.count; ++k) {
    const int64_t i = p->triangles.items[k / 3] + k % 3, a = mf_point_after(mesh, i),
                  b = mf_point_before(mesh, i);
    const mf_vector x = mesh->points.items[mesh->corners.items[i]],
                    u = mf_minus(mesh->points.items[a], x), v = mf_minus(mesh->points.items[b], x);
    /* Marching cubes makes slivers, which get a little area. */
    const double twice_area = fmax(
        mf_norm(mf_cross(u, v)), 1e-3 * (mf_inner(u, u) + mf_inner(v, v) - mf_inner(u, v)) + 1e-20);
    masses[p->place[a]] += twice_area / 6;
    (void)MF_PUSH(context, links,
                  (mf_link){{p->place[a], p->place[b]}, mf_inner(u, v) / (2 * twice_area)});
  }
  const bool done =
      !mf_failed(context) &&
      mf_sparse_of_links(context, (int32_t)p->vertices.count, &links, -1, &stiffness) &&
      mf_sparse_square(context, &stiffness, masses, square);
  free(links.items), free(masses);
  mf_sparse_free(&stiffness);
  return done;
}

/* The unknowns are the moves. A slight cost of those keeps in place what nothing else holds. */
static void move(mf_context *context, const patch *p, const mf_sparse *square, mf_arena **arena) {
  const int64_t count = p->vertices.count;
  int32_t *rows = mf_arena_take(context, arena, count, sizeof *rows);
  double *x = mf_arena_take(context, arena, count, sizeof *x),
         *moves = mf_arena_take(context, arena, count, sizeof *moves);
  for (int32_t i = 0; rows && i < count; ++i)
    rows[i] = i < p->free_count ? i : -1;
  mf_sparse part = {0};
  if (mf_failed(context) || !mf_sparse_part(context, square, p->free_count, rows, rows, &part))
    return;
  for (int32_t row = 0; row < part.size; ++row)
    for (int64_t k = part.starts[row]; k < part.starts[row + 1]; ++k)
      part.values[k] += part.columns[k] == row ? 1e-12 * part.values[k] + 1e-9 : 0;
  mf_cholesky *factor = mf_cholesky_create(context, &part, 0, NULL);
  double(*points)[3] = (double(*)[3])p->mesh->points.items;
  for (int a = 0; factor && a < 3; ++a) {
    for (int64_t i = 0; i < count; ++i)
      x[i] = points[p->vertices.items[i]][a];
    for (int32_t i = 0; i < p->free_count; ++i)
      moves[i] = -mf_sparse_row(square, i, x, 1);
    mf_cholesky_solve(context, factor, moves);
    for (int32_t i = 0; i < p->free_count; ++i)
      points[p->vertices.items[i]][a] += moves[i];
  }
  mf_cholesky_destroy(factor);
  mf_sparse_free(&part);
}

static void renew_normals(const patch *p) {
  const mf_mesh *mesh = p->mesh;
  mf_vector *normals = mesh->normals.items;
  for (int32_t i = 0; i < p->free_count; ++i)
    normals[p->vertices.items[i]] = mf_times(1e-100, normals[p->vertices.items[i]]);
  for (int64_t k = 0; k < 3 * p->triangles.count; ++k) {
    const int64_t i = p->triangles.items[k / 3] + k % 3, vertex = mesh->corners.items[i];
    if (p->place[vertex] < p->free_count)
      normals[vertex] = mf_plus(normals[vertex], mf_twice_area_at(mesh, i));
  }
  for (int32_t i = 0; i < p->free_count; ++i)
    normals[p->vertices.items[i]] = mf_unit(normals[p->vertices.items[i]]);
}

bool mf_fair_holes(mf_context *context, const mf_cloud *cloud, mf_mesh *mesh) {
  patch p = {mesh, .place = mf_allocate(context, mesh->points.count, sizeof(int32_t))};
  if (p.place) {
    memset(p.place, -1, sizeof(int32_t) * (size_t)mesh->points.count);
    list_free_vertices(context, cloud, &p);
  }
  if (p.free_count > 0 && add_rings(context, &p)) {
    for (int round = 0; round < ROUNDS && mf_progress(context, 1); ++round) {
      mf_sparse square = {0};
      mf_arena *arena = NULL;
      if (assemble(context, &p, &square))
        move(context, &p, &square, &arena);
      mf_arena_free(arena);
      mf_sparse_free(&square);
    }
    renew_normals(&p);
  }
  free(p.place), free(p.vertices.items), free(p.triangles.items);
  return !mf_failed(context);
}
