/* Chooses what the options leave open, by the errors at samples left out. */
#ifndef MF_FIELD_CHOICE_CHOICE_H
#define MF_FIELD_CHOICE_CHOICE_H

#include "field/choice/trials.h"

static inline mf_choice mf_choice_of(mf_entry entry) {
  return (mf_choice){entry.basis, mf_rms_error(&entry.score), 0};
}

/* By the last round of a race. */
enum { MF_SAMPLES_SCORED = 4096 };

/* The kernel, degree and shape of an RBF that interpolates. */
bool mf_race_kernels(mf_context *context, const mf_contest *contest, mf_choice *choice);

/* Two of the kind of mf_method_table.choose: for the RBF methods, and for those when they smooth.
 */
mf_chooser mf_choose_rbf, mf_choose_smoothing;

/* Replaces a choice if kriging or interpolation predicts better. It was made on sites whose spacing
 * is `coarsening` times the contest's. */
void mf_challenge_by_kriging(mf_context *context, const mf_contest *contest, double coarsening,
                             mf_choice *choice);

#endif
