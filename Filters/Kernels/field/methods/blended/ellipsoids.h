/* Patches that lie around the samples instead of tiling their box. Each is a ball in its own
 * metric, with the weight (1 - r^2)^3, and its stencil holds every site in it. So the sum of the
 * weights is a smooth measure of how near the samples are, in which no axis shows. */
#ifndef MF_FIELD_METHODS_BLENDED_ELLIPSOIDS_H
#define MF_FIELD_METHODS_BLENDED_ELLIPSOIDS_H

#include "base/algebra/matrix.h"
#include "base/containers/list.h"
#include "field/geometry/geometry.h"
#include "field/systems/stencil.h"

typedef struct {
  mf_vector centre;
  mf_matrix map; /* takes offsets from the centre to the stencil's units */
  mf_box box;    /* around the support */
  int count;
} mf_ellipsoid;

typedef struct {
  const mf_geometry *geometry; /* whose sites they hold */
  int capacity;                /* of a stencil */
  double support;              /* its radius, in the stencil's units */
  double full_weight;          /* the sum of the weights from which the patches count in full */
  MF_LIST(mf_ellipsoid) patches;
  MF_LIST(int32_t) members; /* `capacity` for each patch */
  /* A bounding volume hierarchy over runs of patches. Box 0 is around all, and box i has the
   * children 2 i + 1 and 2 i + 2. */
  mf_box *boxes;

} mf_ellipsoids;

/* A test for whether the patches will ever be evaluated in a box. Those that will not are not
 * made. */
typedef struct {
  bool (*meets)(const void *user, const mf_box *box);
  const void *user;
} mf_demand;

/* These make the patches that meet the demand, in the order of their sites. Balls cover all sites,
 * and patches with a metric of their own those that lie on a stretched grid. */
bool mf_cover_with_balls(mf_context *context, const mf_geometry *geometry, int neighbors,
                         mf_demand demand, mf_ellipsoids *ellipsoids);
bool mf_cover_stretched(mf_context *context, const mf_geometry *geometry, mf_demand demand,
                        mf_ellipsoids *ellipsoids);
/* One patch of all the sites, which has no weight and counts everywhere. */
bool mf_cover_whole(mf_context *context, const mf_geometry *geometry, mf_ellipsoids *ellipsoids);
void mf_ellipsoids_free(mf_ellipsoids *ellipsoids);

bool mf_ellipsoids_meet(const mf_ellipsoids *ellipsoids, const mf_box *box);

/* Loads a patch's sites and their positions. Derivatives are then in the stencil's units. */
void mf_ellipsoid_load(const mf_ellipsoids *ellipsoids, int64_t patch, mf_stencil *stencil);

#endif
