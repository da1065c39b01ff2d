/* The state of one call of mf_contour, and a function for each form of domain. */
#ifndef MF_CONTOUR_CONTOURING_H
#define MF_CONTOUR_CONTOURING_H

#include "surface/domain.h"
#include "surface/implicit/scalar.h"
#include "surface/mesh/mesh.h"
#include "surface/meshing/roots.h"

typedef struct {
  const mf_domain *domain;
  mf_scalar scalar;
  mf_implicit function;
  int resolution;
  double tolerance; /* a length */
  bool extrapolate, follows_cells;
  int level_count;
  const double *given;
  mf_level *levels; /* in the function's units */
  mf_mesh *mesh;
} mf_contouring;

bool mf_contour_volume(mf_context *context, const mf_contouring *contouring);
bool mf_contour_elements(mf_context *context, const mf_contouring *contouring);
bool mf_contour_triangles(mf_context *context,
                          const mf_contouring *contouring); /* planes and meshes */
bool mf_contour_cloud(mf_context *context, const mf_contouring *contouring);

/* Gives the points that have been added to the mesh their level. */
static inline bool mf_end_level(mf_context *context, const mf_contouring *c, int level) {
  mf_mesh *mesh = c->mesh;
  if (mf_failed(context) || !MF_RESERVE(context, mesh->levels, mesh->points.count))
    return false;
  while (mesh->levels.count < mesh->points.count)
    mesh->levels.items[mesh->levels.count++] = c->given[level];
  return true;
}

#endif
