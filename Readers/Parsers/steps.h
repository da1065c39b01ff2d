/* The time steps of a dataset whose points have times. */
#ifndef MF_PARSERS_STEPS_H
#define MF_PARSERS_STEPS_H

#include "dataset.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The distinct times in rising order. The caller frees *steps. */
mf_status mf_list_steps(mf_context *context, const mf_dataset *whole, int64_t *count,
                        double **steps);

/* Copies a portion of the points that have this time. */
mf_status mf_extract_step(mf_context *context, const mf_dataset *whole, double time,
                          mf_portion portion, mf_dataset *step);

#ifdef __cplusplus
}
#endif
#endif
