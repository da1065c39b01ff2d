/* The moving least-squares surface g(x) = <x - b(x), n(x)> = 0 (Patane and Falcidieno, Defining,
 * Contouring, and Visualizing Scalar Functions on Point-Sampled Surfaces, Eq. 2). b is the weighted
 * mean of the nearest samples and n that of their oriented normals. The weight falls to 0 at the
 * farthest of them, so g is continuous, and defined everywhere. */
#ifndef MF_SURFACE_IMPLICIT_MLS_H
#define MF_SURFACE_IMPLICIT_MLS_H

#include "surface/cloud/cloud.h"
#include "surface/implicit/implicit.h"

typedef struct {
  const mf_cloud *cloud;
  int neighbors;
  /* The mean of points on a curved surface lies inside it. This averages g with the mean distance
   * to the samples' tangent planes, which errs as much the other way. */
  bool unshrunk;
} mf_mls;

/* 0 neighbours is automatic. */
mf_mls mf_mls_of(const mf_cloud *cloud, int neighbors, bool unshrunk);

/* Samples that face away from `side` belong to another sheet, and are left out. With a side of 0
 * it is that of the nearest sample. The finder keeps the neighbours. */
double mf_mls_evaluate(const mf_mls *mls, mf_finder *finder, mf_vector x, mf_vector side,
                       mf_vector *gradient);

/* `mls` must outlive the result. */
mf_implicit mf_mls_implicit(const mf_mls *mls);

/* Returns the sites moved onto the surface, and makes their normals the surface's. */
mf_vector *mf_project_sites(mf_context *context, mf_cloud *cloud, int neighbors);

#endif
