/* The covariance of ordinary kriging, with a nugget. Kriging helps in two cases where the
 * polyharmonic kernels do badly. Between weakly correlated samples it returns to the mean. And it
 * uses a tight cluster to estimate the nugget and the range, where those kernels would
 * overshoot. */
#ifndef MF_FIELD_CHOICE_COVARIANCE_H
#define MF_FIELD_CHOICE_COVARIANCE_H

#include "field/choice/trials.h"

/* True if kriging may be chosen automatically. */
bool mf_may_krige(const mf_geometry *geometry);

/* The width of a shape of 1 in one system of all the sites, in the frame. */
double mf_unit_of_shape(const mf_geometry *geometry);

/* The likelihood of a few compact blocks of sites, as if they were independent. */
typedef struct mf_likelihood mf_likelihood;

/* Collective. */
mf_likelihood *mf_likelihood_create(mf_context *context, mf_arena **arena,
                                    const mf_trial_data *data);

/* Replaces the values that the likelihood holds by their normal scores. */
void mf_take_normal_scores(mf_likelihood *likelihood);

typedef struct {
  mf_basis basis;
  double likelihood; /* its logarithm, less a constant */
} mf_covariance;

/* The range and the nugget with the greatest restricted likelihood. */
mf_covariance mf_fit_covariance(mf_likelihood *likelihood, mf_kernel kernel);

#endif
