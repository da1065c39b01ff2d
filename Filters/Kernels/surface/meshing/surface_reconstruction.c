#include "meshless/surface_reconstruction.h"

#include "surface/meshing/caps.h"
#include "surface/meshing/fairing.h"
#include "surface/meshing/outline.h"
#include "surface/meshing/polygoniser.h"
#include "surface/meshing/rim.h"
#include "surface/meshing/trim.h"
#include "surface/surface.h"

typedef struct {
  const mf_cloud *cloud;
  double hole_size;
} band;

static bool is_in_band(const void *user, mf_vector centre, double radius) {
  const band *b = user;
  return mf_is_near_sites(b->cloud, b->hole_size, centre, radius);
}

static bool polygonise(mf_context *context, const mf_surface *surface, double cell, band near,
                       mf_mesh *mesh) {
  const mf_cloud *cloud = near.cloud;
  const mf_box box =
      mf_box_of_cells(cloud->tree.nodes[0].box, cell,
                      surface->scan.is_volume ? cloud->tree.nodes[0].max_radius
                                              : fmin(near.hole_size * cloud->spacing, 0.1));
  mf_polygoniser polygoniser;
  bool ok = mf_polygoniser_open(context, &surface->function, &box, (double[3]){cell, cell, cell},
                                NULL, &polygoniser);
  polygoniser.admits = surface->scan.is_volume ? NULL : is_in_band;
  polygoniser.user = &near;
  for (int32_t i = 0; ok && i < cloud->tree.count; ++i) {
    const mf_vector x = mf_site(cloud, i);
    /* A free surface lies beyond its particles. */
    const int steps = surface->scan.is_volume ? 5 * surface->particles.is_outer[i] : 1;
    for (int k = 0; ok && k < steps; ++k)
      ok = mf_seed_at(context, &polygoniser,
                      mf_along(x, k * cloud->tree.neighbor_radius[i] / 8, cloud->normals[i]));
  }
  atomic_llong jumps = 0; /* the local method has them by nature */
  ok = ok && mf_polygonise(context, &polygoniser,
                           &(mf_level){&surface->function, 0, 1e-5 * cell, &jumps}, mesh);
  mf_polygoniser_close(&polygoniser);
  return ok;
}

/* Counts the pieces, holes and handles by Euler's formula. */
static bool warn_of_tatters(mf_context *context, const mf_cloud *cloud, mf_mesh *mesh) {
  unsigned char *on_rim = mf_allocate(context, mesh->points.count, 1);
  const int32_t pieces =
      on_rim && mf_mark_rim(context, mesh, on_rim) ? mf_mesh_label(context, mesh) : -1;
  int64_t border = 0;
  for (int64_t i = 0; pieces >= 0 && i < mesh->points.count; ++i)
    border += on_rim[i];
  const int64_t euler = mesh->points.count - (mesh->corners.count / 3 + border) / 2,
                flaws = 3LL * pieces - euler;
  if (pieces >= 0 && flaws > 50 + cloud->tree.count / 400)
    mf_warn(context,
            "The surface is in tatters. Remove vegetation and clutter, or set Domain to Volume if "
            "the points fill one.\nIt has about %lld pieces, holes and handles.",
            (long long)flaws);
  free(on_rim);
  return pieces >= 0;
}

/* In the cloud's coordinates, with the nearest sites. */
static bool make_mesh(mf_context *context, const mf_surface *surface, double cell, double hole_size,
                      mf_mesh *mesh) {
  const mf_cloud *cloud = &surface->scan.cloud;
  if (!mf_step(context, 0, 0.75) ||
      !(mf_is_outline(cloud)
            ? mf_trace_outline(context, cloud, &surface->function, cell, hole_size, mesh)
            : polygonise(context, surface, cell, (band){cloud, hole_size}, mesh)) ||
      !mf_step(context, 0.75, 1))
    return false;
  if (mf_is_outline(cloud) || surface->scan.is_volume)
    return (mesh->nearest =
                mf_nearest_sites(context, cloud, mesh->points.count, mesh->points.items)) != NULL;
  return mf_trim_surface(context, cloud, hole_size, mesh) &&
         mf_cap_holes(context, cloud, hole_size, mesh) && mf_fair_holes(context, cloud, mesh) &&
         warn_of_tatters(context, cloud, mesh);
}

mf_status mf_surface_polygonize(mf_context *context, const mf_surface *surface, int resolution,
                                double hole_size, mf_mesh **mesh) {
  if (!MF_BEGIN_MAKING(context, mesh) ||
      !mf_require(context, surface, MF_INVALID_ARGUMENT, "The surface is null.") ||
      !mf_require(context, resolution >= 0 && resolution <= MF_MAX_RESOLUTION, MF_INVALID_ARGUMENT,
                  "The resolution is %d. Use 1 to %d, or 0 for automatic.", resolution,
                  MF_MAX_RESOLUTION) ||
      !mf_require(context, hole_size == 0 || (hole_size >= 1 && hole_size < INFINITY),
                  MF_INVALID_ARGUMENT,
                  "The hole size is %g. Use 1 spacing or more, or 0 for the default.", hole_size))
    return mf_end(context);
  const mf_cloud *cloud = &surface->scan.cloud;
  const double cell = mf_box_longest_side(&cloud->tree.nodes[0].box) /
                      (resolution ? resolution : mf_surface_resolution(surface));
  /* Lines lie much further apart where the surface runs along their planes, and the gaps between
   * random points on a curve vary far more than on a surface. */
  hole_size =
      (hole_size > 0 ? hole_size : 3) * (surface->scan.has_lines || mf_is_outline(cloud) ? 3 : 1);
  mf_mesh *made = mf_mesh_create(context, mf_is_outline(cloud) ? 1 : 2);
  if (made && make_mesh(context, surface, cell, hole_size, made)) {
    for (int64_t i = 0; i < made->points.count; ++i) {
      made->points.items[i] = mf_cloud_to_world(cloud, made->points.items[i]);
      made->nearest[i] = cloud->tree.source[made->nearest[i]];
    }
    if (made->points.count == 0)
      mf_warn(context, "The surface is empty: it is thinner than a cell. Raise the resolution.");
  }
  return mf_mesh_finish(context, made, mesh);
}
