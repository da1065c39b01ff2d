/* The inside of a fitted surface. Its function works in the cloud's coordinates. */
#ifndef MF_SURFACE_SURFACE_H
#define MF_SURFACE_SURFACE_H

#include "meshless/surface_reconstruction.h"

#include "surface/adaptive/adaptive.h"
#include "surface/implicit/particles.h"
#include "surface/scan/scan.h"

struct mf_surface {
  mf_scan scan;
  double *confidences; /* for each site */

  mf_mls mls;
  mf_adaptive adaptive;
  mf_particles particles;
  mf_implicit function;
};

/* The defaults, for points that are known to lie on a surface. */
extern const mf_surface_options mf_options_for_sheet;

/* Local RBF interpolation of the signed distance at and beside the nearest samples. */
mf_implicit mf_local_rbf_surface(const mf_surface *surface);

#endif
