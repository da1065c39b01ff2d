/* How far to trust a field: the standard deviation of its error in predicting a new measurement. It
 * grows with the distance from the samples, follows their local roughness, and is calibrated on
 * samples that are left out. */
#ifndef MESHLESS_UNCERTAINTY_H
#define MESHLESS_UNCERTAINTY_H

#include "meshless/field.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Immutable. Its field must outlive it. */
typedef struct mf_uncertainty mf_uncertainty;

/* For an array of numbers or angles, a method with a kernel, and a field that ranks do not share.
 */
MF_API mf_status mf_uncertainty_create(mf_context *context, const mf_field *field, int array,
                                       mf_uncertainty **uncertainty);
MF_API void mf_uncertainty_destroy(mf_uncertainty *uncertainty);

/* As mf_field_evaluate and mf_field_evaluate_subgrid. `deviations` is [point][component], in the
 * array's units. */
MF_API mf_status mf_uncertainty_evaluate(mf_context *context, const mf_uncertainty *uncertainty,
                                         int64_t count, const double *points, double *deviations);
MF_API mf_status mf_uncertainty_evaluate_subgrid(mf_context *context,
                                                 const mf_uncertainty *uncertainty,
                                                 const mf_grid *grid, const int64_t first[3],
                                                 double *deviations);

#ifdef __cplusplus
}
#endif
#endif
