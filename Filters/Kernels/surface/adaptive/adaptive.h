/* Ohtake, Belyaev and Seidel, 3D Scattered Data Approximation with Adaptive Compactly Supported
 * Radial Basis Functions:
 *
 *     f(x) = sum_i (g_i(x) + lambda_i) phi(|x - c_i| / sigma_i) / sum_i phi(|x - c_i| / sigma_i)
 * (Eq. 5)
 *
 * with local quadrics g_i and Wendland's phi. Lengths are shares of the diagonal, so its L is 1. */
#ifndef MF_SURFACE_ADAPTIVE_H
#define MF_SURFACE_ADAPTIVE_H

#include "base/list.h"
#include "surface/mls.h"
#include "surface/quadric.h"

typedef struct {
  const mf_cloud *cloud;
  const double *confidences;
  /* f has spurious zeros at the rim of its support and none beyond, so this takes over there. */
  const mf_mls *beyond;
  double sparsity, minimum_support;

  MF_LIST(mf_quadric) centres; /* the radius is sigma, and the constant term includes lambda */
  mf_tree tree;                /* of the centres, with sigma as their reach */
} mf_adaptive;

static inline double mf_wendland(double r) {
  const double t = r < 1 ? 1 - r : 0;
  return t * t * t * t * (4 * r + 1);
}

/* d_i of Eq. 6, up to a factor. */
static inline double mf_density_weight(const mf_adaptive *a, int32_t site) {
  return a->confidences[site] * a->cloud->areas[site];
}

/* False for a site on the far side of a thin part. The limit is off the right angle of a crease. */
static inline bool mf_faces_alike(const mf_cloud *cloud, int32_t a, int32_t b) {
  return mf_inner(cloud->normals[a], cloud->normals[b]) > -0.1013;
}

/* Sites in a ball, in the tree's order. */
typedef MF_LIST(int32_t) mf_sites;
bool mf_sites_in_ball(mf_context *context, const mf_cloud *cloud, mf_vector centre, double radius,
                      mf_sites *sites);

/* The quadric at a site, with the support that minimises the description length (Eq. 7 to 12).
 * `sites` is scratch. */
mf_quadric mf_fit_centre(mf_context *context, const mf_adaptive *adaptive, int32_t site,
                         mf_sites *sites);

bool mf_choose_centres(mf_context *context, mf_adaptive *adaptive);

/* The lambdas, by ridge regression (Eq. 13 and 14). */
bool mf_fit_detail(mf_context *context, mf_adaptive *adaptive);

mf_implicit mf_adaptive_implicit(const mf_adaptive *adaptive);
void mf_adaptive_free(mf_adaptive *adaptive);

#endif
