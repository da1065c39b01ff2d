/* Where lines along one axis pass through triangles. */
#ifndef MF_SURFACE_MESH_RAYS_H
#define MF_SURFACE_MESH_RAYS_H

#include "base/containers/list.h"
#include "surface/mesh/cells.h"

/* The triangles, in bins over the plane across the axis. */
typedef struct {
  const mf_cells *triangles;
  const double *x[3]; /* the two coordinates across the axis, and the one along it */
  mf_box box;
  int bins;
  int64_t *starts;
  int32_t *members;
} mf_rays;

typedef struct {
  double depth; /* along the axis */
  int32_t triangle;
  double weights[3]; /* of its corners */
} mf_ray_hit;

typedef MF_LIST(mf_ray_hit) mf_ray_hits;

/* The sites and the triangles must outlive the result. */
bool mf_rays_create(mf_context *context, const mf_tree *sites, const mf_cells *triangles, int axis,
                    mf_rays *rays);
void mf_rays_free(mf_rays *rays);

/* Lists them in no order. `a` and `b` are the coordinates that follow the axis, cyclically. A line
 * through an edge passes through exactly one of two triangles that lie on its two sides. */
bool mf_rays_intersect(mf_context *context, const mf_rays *rays, double a, double b,
                       mf_ray_hits *found);

#endif
