/* Chooses what the options leave open, by the errors at samples left out. */
#ifndef MF_FIELD_CHOICE_CHOICE_H
#define MF_FIELD_CHOICE_CHOICE_H

#include "field/choice/trials.h"

static inline mf_choice mf_choice_of(mf_scored_basis entry) {
  return (mf_choice){entry.basis, mf_rms_error(&entry.score), 0};
}

/* About this many samples have been scored after the last round of mf_race_kernels. */
enum { MF_SAMPLES_SCORED = 4096 };

/* Chooses the kernel, degree and shape of an interpolating RBF by racing: candidates are scored on
 * more and more samples, and clear losers are dropped after each round. */
bool mf_race_kernels(mf_context *context, const mf_trial_data *data, mf_choice *choice);

/* For mf_method_table.choose. The first serves the RBF methods, and calls the second if they
 * smooth. */
mf_chooser mf_choose_rbf, mf_choose_smoothing;

/* Replaces a smoothing choice if kriging or plain interpolation predicts better. The choice was
 * made on pooled sites, whose spacing is `coarsening` times that of the data's geometry. */
void mf_try_kriging(mf_context *context, const mf_trial_data *data, double coarsening,
                    mf_choice *choice);

#endif
