/* Off a curved surface its elements know nothing, and on slivers their Hessians are noisy. So where
 * the values are smooth, the fit of the bare points competes with them. It wins if it predicts the
 * samples better, and agrees with the elements on every one, as it does not across a thin wall. */
#ifndef MF_FIELD_CONTEST_H
#define MF_FIELD_CONTEST_H

#include "field/field.h"

bool mf_may_contest(const mf_geometry *geometry);

/* The field of the bare points if that wins, and otherwise null. */
mf_field *mf_contest_elements(mf_context *context, const mf_geometry *whole, mf_geometry *geometry,
                              const mf_array *array);

#endif
