/* A point is inside if a ray from it crosses the surface an odd number of times. That needs no
 * orientation. */
#include "meshless/spectral_extension.h"

#include "base/containers/hash.h"
#include "base/parallel.h"
#include "field/frames/grid.h"

#include "surface/laplacian/laplacian.h"
#include "surface/mesh/mesh.h"
#include "surface/mesh/rays.h"
#include "surface/surface.h"

struct mf_solid {
  bool is_closed;
  mf_cloud cloud;
  mf_cells triangles;
  mf_rays rays;
};

void mf_solid_destroy(mf_solid *solid) {
  if (!solid)
    return;
  mf_rays_free(&solid->rays);
  mf_cells_free(&solid->triangles);
  mf_cloud_free(&solid->cloud);
  free(solid);
}

int mf_solid_is_closed(const mf_solid *solid) { return solid->is_closed; }

/* Each edge must have an even number of triangles, so that the codes of all cancel. */
static bool is_closed(const mf_cells *triangles) {
  uint64_t sum = 0;
  for (int64_t i = 0; i < 3 * triangles->count; ++i) {
    const uint64_t a = (uint64_t)triangles->corners[i],
                   b = (uint64_t)triangles->corners[i - i % 3 + (i + 1) % 3];
    sum ^= (uint64_t)(0x1p53 * mf_hash_uniform(a < b ? a << 32U | b : b << 32U | a));
  }
  return triangles->count > 0 && sum == 0;
}

static void take_reconstruction(mf_context *context, const mf_laplacian *l, const double *points,
                                mf_solid *solid) {
  const double *normals = l->has_given_normals ? (const double *)l->cloud.normals : NULL;
  mf_surface *surface = NULL;
  mf_mesh *mesh = NULL;
  mf_context inner;
  if (mf_nest(context, 0, 0.5, &inner) &&
      mf_adopt(context, &inner,
               mf_surface_fit(&inner, &mf_options_for_sheet, mf_size_of(l), points, normals, NULL,
                              &surface)) &&
      mf_nest(context, 0.5, 0.9, &inner) &&
      mf_adopt(context, &inner, mf_surface_polygonize(&inner, surface, 0, 0, &mesh)) &&
      mf_mesh_cell_count(mesh) > 0 && mf_step(context, 0.9, 1))
    mf_cells_weld(context, mf_mesh_point_count(mesh), mf_mesh_points(mesh), 3,
                  mf_mesh_cell_count(mesh), mf_mesh_corners(mesh), &solid->cloud,
                  &solid->triangles);
  mf_mesh_destroy(mesh);
  mf_surface_destroy(surface);
}

static void take_triangles(mf_context *context, const mf_laplacian *l, const double *points,
                           mf_solid *solid) {
  int64_t *corners = mf_allocate(context, 3 * l->triangles.count, sizeof *corners);
  for (int64_t i = 0; corners && i < 3 * l->triangles.count; ++i)
    corners[i] = l->triangles.corners[i];
  if (corners)
    mf_cells_weld(context, mf_size_of(l), points, 3, l->triangles.count, corners, &solid->cloud,
                  &solid->triangles);
  free(corners);
}

mf_status mf_solid_create(mf_context *context, const mf_laplacian *l, mf_solid **solid) {
  if (!MF_BEGIN_MAKING(context, solid) ||
      !mf_require(context, l, MF_INVALID_ARGUMENT, "The Laplacian is null."))
    return mf_end(context);
  mf_solid *made = mf_allocate_zeroed(context, 1, sizeof *made);
  double *points = made ? (double *)mf_cloud_positions(context, &l->cloud) : NULL;
  if (points && l->is_cloud)
    take_reconstruction(context, l, points, made);
  else if (points && is_closed(&l->triangles))
    take_triangles(context, l, points, made);
  free(points);
  if (made && !mf_failed(context) && (made->is_closed = is_closed(&made->triangles)))
    mf_rays_create(context, &made->cloud.tree, &made->triangles, 0, &made->rays);
  if (mf_failed(context))
    mf_solid_destroy(made);
  else
    *solid = made;
  return mf_end(context);
}

typedef struct {
  const mf_solid *solid;
  const mf_vector *points; /* or null for the grid's nodes */
  const mf_grid *grid;
  unsigned char *inside;
} marking;

static void mark_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)scratch;
  const marking *m = job;
  mf_ray_hits hits = {0};
  mf_vector ray = {0, NAN, NAN};
  for (int64_t i = begin; i < end; ++i) {
    double node[3] = {0};
    if (m->grid) {
      const int64_t *n = m->grid->nodes;
      mf_grid_node(m->grid, i % n[0], i / n[0] % n[1], i / n[0] / n[1], node);
    }
    const mf_vector x =
        mf_cloud_from_world(&m->solid->cloud, m->grid ? mf_vector_of(node) : m->points[i]);
    /* The nodes of a row share their ray. */
    if ((x.y != ray.y || x.z != ray.z) &&
        !mf_rays_intersect(context, &m->solid->rays, x.y, x.z, &hits))
      break;
    ray = x;
    int before = 0;
    for (int64_t k = 0; k < hits.count; ++k)
      before += hits.items[k].depth < x.x;
    m->inside[i] = (unsigned char)(before % 2);
  }
  free(hits.items);
}

static mf_status mark(mf_context *context, int64_t count, marking m) {
  if (!mf_failed(context) && count > 0 &&
      mf_require(context, m.solid && m.inside && (m.points || m.grid), MF_INVALID_ARGUMENT,
                 "The solid, the points or the place for the marks is null.")) {
    memset(m.inside, 0, (size_t)count);
    mf_parallel_for(context, (mf_loop){m.solid->is_closed * count, 16384, &m, NULL, mark_range});
  }
  return mf_end(context);
}

mf_status mf_solid_mark(mf_context *context, const mf_solid *solid, int64_t count,
                        const double *points, unsigned char *inside) {
  return mf_begin(context)
             ? mark(context, count, (marking){solid, (const mf_vector *)points, NULL, inside})
             : mf_end(context);
}

mf_status mf_solid_mark_grid(mf_context *context, const mf_solid *solid, const mf_grid *grid,
                             unsigned char *inside) {
  return mf_begin(context)
             ? mark(context, mf_grid_check(context, grid), (marking){solid, NULL, grid, inside})
             : mf_end(context);
}

mf_status mf_solid_surface(mf_context *context, const mf_solid *solid, mf_mesh **result) {
  if (!MF_BEGIN_MAKING(context, result) ||
      !mf_require(context, solid && solid->is_closed, MF_INVALID_DATA,
                  "The surface has a border, and so no inside. Close its holes."))
    return mf_end(context);
  mf_mesh *mesh = mf_mesh_create(context, 2);
  const int64_t points = solid->cloud.tree.count, corners = 3 * solid->triangles.count;
  if (mesh) {
    mesh->points = (mf_vectors){
        .items = mf_cloud_positions(context, &solid->cloud), .count = points, .capacity = points};
    mesh->normals = (mf_vectors){.items = mf_allocate_zeroed(context, points, sizeof(mf_vector)),
                                 .count = points,
                                 .capacity = points};
    mesh->corners = (mf_numbers){.items = mf_allocate(context, corners, sizeof(int64_t)),
                                 .count = corners,
                                 .capacity = corners};
  }
  for (int64_t i = 0; mesh && !mf_failed(context) && i < corners; ++i)
    mesh->corners.items[i] = solid->triangles.corners[i];
  for (int64_t i = 0; mesh && !mf_failed(context) && i < corners; ++i)
    if (mf_norm(mf_twice_area_at(mesh, i)) > 0)
      mesh->normals.items[mesh->corners.items[i]] = mf_unit(mf_twice_area_at(mesh, i));
  return mf_mesh_finish(context, mesh, result);
}

mf_status mf_solid_distances(mf_context *context, const mf_solid *solid, int64_t count,
                             const double *points, double *distances) {
  mf_mesh *mesh = NULL;
  unsigned char *inside = NULL;
  if (mf_solid_surface(context, solid, &mesh) == MF_OK &&
      mf_mesh_distances(context, mesh, count, points, distances) == MF_OK &&
      (inside = mf_allocate(context, count, 1)) &&
      mf_solid_mark(context, solid, count, points, inside) == MF_OK)
    for (int64_t i = 0; i < count; ++i)
      distances[i] = copysign(distances[i], inside[i] ? -1 : 1);
  free(inside);
  mf_mesh_destroy(mesh);
  return mf_end(context);
}
