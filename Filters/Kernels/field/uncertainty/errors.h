/* The errors at sites that are left out, from which a variance is calibrated. */
#ifndef MF_FIELD_UNCERTAINTY_ERRORS_H
#define MF_FIELD_UNCERTAINTY_ERRORS_H

#include "field/uncertainty/variance.h"

typedef struct {
  double squared, distance2; /* the error, and the soft distance to the sites that predict it */
} mf_site_error;

/* Of the field's basis at a site that is held out. The errors around it are those of small fits,
 * and know nothing of what is held out. */
typedef struct {
  mf_site_error error;
  mf_nearby nearby;
  mf_site_error around[MF_NEARBY];
} mf_held_error;

typedef struct {
  int count;
  int typical; /* the first so many stand for positions; the others lie in holes that show the
                  growth */
  bool has_gaps;
  mf_held_error *items;
} mf_held_errors;

/* The caller frees both. */
mf_held_errors mf_find_held_errors(mf_context *context, const mf_calibration *calibration);
/* Of a small fit without each site. */
mf_site_error *mf_find_site_errors(mf_context *context, const mf_calibration *calibration);

#endif
