/* Estimates the noise in a channel's values. */
#ifndef MF_FIELD_CHOICE_NOISE_H
#define MF_FIELD_CHOICE_NOISE_H

#include "field/geometry/geometry.h"

/* The standard deviation of a channel's noise at a sample of the usual weight, from the scatter
 * about local quadratics. `robust` goes by the quietest places, in which no outlier lies. */
double mf_estimate_noise(mf_context *context, const mf_geometry *geometry, const double *values,
                         bool robust);

#endif
