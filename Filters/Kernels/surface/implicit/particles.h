/* The free surface of points that fill a volume, as a level of the colour function of smoothed
 * particle hydrodynamics: c(x) = sum_j W(x - x_j) / rho_j, which is 1 inside and 0 far outside. */
#ifndef MF_SURFACE_IMPLICIT_PARTICLES_H
#define MF_SURFACE_IMPLICIT_PARTICLES_H

#include "surface/cloud/cloud.h"
#include "surface/implicit/implicit.h"

typedef struct {
  const mf_cloud *cloud;

  double *volumes; /* 1 / rho, for each site */
  bool *is_outer;  /* the surface may be near it */
  double radius;   /* the median support radius of W */
} mf_particles;

/* Takes a linked cloud, and overwrites its neighbour radii with the radii of W, and its normals
 * with the directions in which the density falls. */
bool mf_particles_create(mf_context *context, mf_cloud *cloud, mf_particles *particles);

void mf_particles_free(mf_particles *particles);

/* Negative inside. `particles` must outlive the result. */
mf_implicit mf_particles_implicit(const mf_particles *particles);

#endif
