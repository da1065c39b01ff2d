#include "meshless/surface_reconstruction.h"

#include "search/reach.h"
#include "surface/meshing/caps.h"
#include "surface/meshing/polygoniser.h"
#include "surface/meshing/trim.h"
#include "surface/surface.h"

typedef struct {
  const mf_cloud *cloud;
  double hole_size;
} band;

static bool is_in_band(const void *user, mf_vector centre, double radius) {
  const band *b = user;
  return mf_find_reaching(
             &b->cloud->tree,
             (mf_balls){.factor = b->hole_size / MF_SPACINGS_IN_REACH, .distance = radius},
             MF_TRIPLE(centre), 0, 1, &(int32_t){0}) > 0;
}

static void polygonise(mf_context *context, const mf_surface *surface, int resolution, band near,
                       mf_mesh *mesh) {
  const mf_cloud *cloud = &surface->cloud;
  mf_box box = cloud->tree.nodes[0].box;
  const double cell = mf_box_longest_side(&box) / resolution;
  /* Room for the surface to close beyond the samples, with no flat face of theirs on a plane of
   * nodes. */
  const double margin = cell * (ceil(fmin(near.hole_size * cloud->spacing, 0.1) / cell) + 1.4137);
  for (int a = 0; a < 3; ++a) {
    box.lo[a] -= margin;
    box.hi[a] = box.lo[a] + cell * ceil((box.hi[a] + margin - box.lo[a]) / cell);
  }
  mf_polygoniser polygoniser;
  bool ok = mf_polygoniser_open(context, &surface->function, &box, (double[3]){cell, cell, cell},
                                NULL, &polygoniser);
  polygoniser.admits = is_in_band;
  polygoniser.user = &near;
  for (int32_t i = 0; ok && i < cloud->tree.count; ++i) {
    int block[3];
    mf_block_at(&polygoniser, mf_site(cloud, i), block);
    ok = mf_seed_block(context, &polygoniser, block);
  }
  atomic_llong jumps = 0; /* the local method has them by nature */
  if (ok)
    mf_polygonise(context, &polygoniser, &(mf_level){&surface->function, 0, 1e-5 * cell, &jumps},
                  mesh);
  mf_polygoniser_close(&polygoniser);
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
  const mf_cloud *cloud = &surface->cloud;
  const band near = {cloud, hole_size > 0 ? hole_size : 3};
  mf_mesh *made = mf_mesh_create(context, 2);
  if (made && mf_step(context, 0, 0.75))
    polygonise(context, surface, resolution ? resolution : mf_surface_resolution(surface), near,
               made);
  if (made && mf_step(context, 0.75, 1) && mf_trim_surface(context, cloud, near.hole_size, made) &&
      mf_cap_holes(context, cloud, near.hole_size, made)) {
    for (int64_t i = 0; i < made->points.count; ++i) {
      made->points.items[i] = mf_cloud_to_world(cloud, made->points.items[i]);
      made->nearest[i] = cloud->tree.source[made->nearest[i]];
    }
    if (made->points.count == 0)
      mf_warn(context, "The surface is empty: it is thinner than a cell. Raise the resolution.");
  }
  return mf_mesh_finish(context, made, mesh);
}
