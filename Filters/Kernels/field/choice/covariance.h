/* Ordinary kriging: a covariance kernel with a nugget, in one system of all the sites. Unlike the
 * kernels that grow with distance, it returns to the mean between samples that say little about
 * each other, and a tight cluster tells it the nugget and the range instead of misleading it. */
#ifndef MF_FIELD_CHOICE_COVARIANCE_H
#define MF_FIELD_CHOICE_COVARIANCE_H

#include "field/choice/trials.h"

/* True if kriging may be chosen automatically. */
bool mf_may_krige(const mf_geometry *geometry);

typedef struct {
  mf_basis basis;
  double likelihood; /* its logarithm, less a constant */
} mf_covariance;

/* The range and the nugget with the greatest restricted likelihood. All sites must be held. */
mf_covariance mf_fit_covariance(mf_context *context, const mf_contest *contest, mf_kernel kernel);

/* The same covariance in the units of a stencil. Any other basis stays as it is. */
mf_basis mf_basis_for_stencil(const mf_geometry *geometry, mf_basis basis,
                              const mf_stencil *stencil);

#endif
