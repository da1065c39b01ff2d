/* The error to report where samples are uneven. A hole around a held-out site is often harder to
 * predict in than the gap for which it stands: it is wider, or lies at the end of a line. The
 * kernel's power function, or kriging deviation, says by how much, and the site's error is scaled
 * down by that (Schaback, Error estimates and condition numbers for radial basis function
 * interpolation). */
#ifndef MF_FIELD_METHODS_BLENDED_GAP_ERROR_H
#define MF_FIELD_METHODS_BLENDED_GAP_ERROR_H

#include "field/choice/trials.h"

/* Corrects the error of a choice that was scored on the geometry's holdouts. It is collective. */
bool mf_correct_gap_error(mf_context *context, const mf_trial_data *data, mf_choice *choice);

#endif
