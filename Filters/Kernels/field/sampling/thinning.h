/* The next coarser level of a set of sites: one for each small group of them. Lines are thinned
 * along their length first, and sparse sites stay until the others are as sparse. */
#ifndef MF_FIELD_SAMPLING_THINNING_H
#define MF_FIELD_SAMPLING_THINNING_H

#include "field/geometry/geometry.h"

typedef struct {
  mf_geometry *geometry; /* has only a tree, weights and a distribution */
  int32_t count, *kept;  /* the finer sites that are kept, among this rank's own */
} mf_thinning;

bool mf_thin_out(mf_context *context, const mf_geometry *finer, mf_thinning *thinning);
void mf_thinning_free(mf_thinning *thinning);

/* Takes the values at the finer sites to a new array for the coarser ones. Each rank gets its own.
 */
double *mf_thin_values(mf_context *context, const mf_thinning *thinning, const double *values);

#endif
