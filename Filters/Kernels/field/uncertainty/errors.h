/* The errors at sites that are left out, from which a variance is calibrated. */
#ifndef MF_FIELD_UNCERTAINTY_ERRORS_H
#define MF_FIELD_UNCERTAINTY_ERRORS_H

#include "field/uncertainty/variance.h"

typedef struct {
  double squared, distance2; /* the error, and the soft distance to the sites that predict it */
} mf_site_error;

/* The error of the field's own basis at a held-out site. `around` has the errors of small fits at
 * the sites nearby, also made without the held-out site. */
typedef struct {
  mf_site_error error;
  mf_nearby nearby;
  mf_site_error around[MF_NEARBY];
} mf_held_error;

typedef struct {
  int count;
  /* This many come first and stand for positions in the footprint. The others have wider holes, to
   * show how the error grows with distance. */
  int typical;
  bool has_gaps;
  mf_held_error *items;
} mf_held_errors;

/* The caller frees the result's items, and the array of the next function. */
mf_held_errors mf_find_held_errors(mf_context *context, const mf_calibration *calibration);
/* Of a small fit without each site. */
mf_site_error *mf_find_site_errors(mf_context *context, const mf_calibration *calibration);

#endif
