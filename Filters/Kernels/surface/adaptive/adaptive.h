/* Ohtake, Belyaev and Seidel, 3D Scattered Data Approximation with Adaptive Compactly Supported
 * Radial Basis Functions:
 *
 *     f(x) = sum_i (g_i(x) + lambda_i) phi(|x - c_i| / sigma_i) / sum_i phi(|x - c_i| / sigma_i)
 * (Eq. 5)
 *
 * with local quadrics g_i and Wendland's phi. Lengths are shares of the diagonal, so its L is 1. */
#ifndef MF_SURFACE_ADAPTIVE_H
#define MF_SURFACE_ADAPTIVE_H

#include "surface/adaptive/sum.h"
#include "surface/cloud/ball.h"
#include "surface/implicit/mls.h"

typedef struct {
  const mf_cloud *cloud;
  const double *confidences;
  /* f has spurious zeros at the rim of its support and none beyond, so this takes over there. */
  const mf_mls *beyond;
  double sparsity, minimum_support;
  double tilt; /* the standard deviation of the normals, in radians */

  MF_LIST(mf_centre) centres;
  mf_tree tree; /* of the centres, with sigma as their neighbour radius */
} mf_adaptive;

/* d_i of Eq. 6, up to a factor. */
static inline double mf_density_weight(const mf_adaptive *a, int32_t site) {
  return a->confidences[site] * a->cloud->areas[site];
}

/* False for a site on the far side of a thin part.  */
static inline bool mf_faces_alike(const mf_cloud *cloud, int32_t a, int32_t b) {
  return mf_inner(cloud->normals[a], cloud->normals[b]) > MF_FACING_AWAY;
}

/* The quadric at a site, with the support that minimises the description length (Eq. 7 to 12).
 * `sites` gets those of a ball that holds the support, and `ball` is scratch. */
mf_centre mf_fit_centre(mf_context *context, const mf_adaptive *adaptive, int32_t site,
                        mf_sites *sites, mf_ball *ball);

bool mf_choose_centres(mf_context *context, mf_adaptive *adaptive);

/* The lambdas, by ridge regression (Eq. 13 and 14). */
bool mf_fit_detail(mf_context *context, mf_adaptive *adaptive);

mf_implicit mf_adaptive_implicit(const mf_adaptive *adaptive);
void mf_adaptive_free(mf_adaptive *adaptive);

#endif
