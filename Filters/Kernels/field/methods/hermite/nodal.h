/* Fits a cubic to a node's rings by weighted least squares. That is the same in any linear metric,
 * and the weights go by rings, so stretched cells need no care. On a surface it is a function of
 * the tangent plane. What a quadratic leaves unexplained tells how rough the samples are. */
#ifndef MF_FIELD_METHODS_HERMITE_NODAL_H
#define MF_FIELD_METHODS_HERMITE_NODAL_H

#include "field/methods/hermite/basis.h"
#include "field/methods/hermite/rings.h"
#include "field/settings/tuning.h"
#include "field/systems/monomials.h"

enum { MF_CUBIC_TERMS = 20 };

/* One number for each of MF_PAD fits, which are solved side by side in vector lanes. */
typedef double mf_lane_values[MF_PAD];

typedef struct {
  int rank, channel_count;
  const mf_tuning *tuning;

  unsigned char products[MF_CUBIC_TERMS][MF_CUBIC_TERMS]; /* the monomial of each two terms */

  /* The samples, padded with weights of 0. The values are relative to that of one sample. */
  int count;
  mf_lane_values x[MF_MOST_IN_RINGS][3], weights[MF_MOST_IN_RINGS], is_nearest[MF_MOST_IN_RINGS];
  mf_lane_values values[MF_MAX_CHANNELS][MF_MOST_IN_RINGS];
  mf_lane_values first_term, end_term; /* the constant is left out where the node has a value */

  struct mf_cubic_fit {
    mf_lane_values value, gradient[3];
    mf_lane_values variation, misfit; /* the RMS of the values, and of what a quadratic leaves */
    mf_lane_values lo, hi;            /* of the nearest */
  } fits[MF_MAX_CHANNELS];
} mf_cubic_fits;

MF_DECLARE_TUNED(void, mf_fit_cubics, mf_cubic_fits *fits);

typedef struct mf_nodal_solver mf_nodal_solver;

mf_nodal_solver *mf_nodal_solver_create(mf_context *context, mf_arena **arena,
                                        const mf_elements *elements, int64_t sample_count,
                                        const mf_tuning *tuning, const mf_channel *channels,
                                        int count);

/* Fills results[node][channel] for up to MF_PAD nodes. For cross-validation, `left_out` names a
 * sample at or beside each node: the fit is then centred on that sample, and made without it. A
 * value is NaN if no sample is near. misfits[channel] is raised to the greatest misfit met. */
void mf_fit_nodes(mf_nodal_solver *solver, int count, const int32_t *nodes, const int32_t *left_out,
                  mf_nodal *results, double *misfits);

#endif
