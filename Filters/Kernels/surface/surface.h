/* The inside of a fitted surface. Its function works in the cloud's coordinates. */
#ifndef MF_SURFACE_SURFACE_H
#define MF_SURFACE_SURFACE_H

#include "meshless/surface_reconstruction.h"

#include "surface/adaptive/adaptive.h"

struct mf_surface {
  mf_cloud cloud;
  double *confidences; /* for each site */
  mf_mls mls;
  mf_adaptive adaptive;
  mf_implicit function;
};

/* Local RBF interpolation of the signed distance at and beside the nearest samples. */
mf_implicit mf_local_rbf_surface(const mf_surface *surface);

#endif
