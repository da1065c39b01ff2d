/* Scores bases by cross-validation. A trial is one small, independent test that a method defines,
 * such as the leave-one-out errors within one patch. Trials are taken in an order that spreads them
 * over the samples, so the first few already represent the whole. */
#ifndef MF_FIELD_CHOICE_TRIALS_H
#define MF_FIELD_CHOICE_TRIALS_H

#include "field/geometry/method.h"

/* The samples on which bases are compared. */
typedef struct {
  const mf_geometry *geometry;
  const mf_channel *channels;
  int channel_count;
  /* Holds out whole lines: in a test set, and in mf_try_basis if the geometry has line trials. */
  bool leaves_out_lines;
} mf_trial_data;

/* The number of trials that score about this many samples, or all trials if there are fewer. */
int64_t mf_trials_for(const mf_geometry *geometry, double samples);

/* Adds the trials from `first` to `end` to the score of each basis. */
bool mf_run_trials(mf_context *context, const mf_trial_data *data, int64_t first, int64_t end,
                   int count, const mf_basis *bases, mf_score *scores);

static inline double mf_rms_error(const mf_score *score) {
  return score->count ? sqrt(score->squares / (double)score->count) : -1;
}

/* What a choice minimises. The RMS error alone depends on a few samples, so the mean absolute error
 * gets equal weight. */
static inline double mf_loss(const mf_score *score) {
  return score->count ? sqrt(mf_rms_error(score) * score->magnitudes / (double)score->count) : 0;
}

typedef struct {
  mf_basis basis;
  mf_score score;
} mf_scored_basis;

/* Scores one basis on about this many samples. */
mf_scored_basis mf_try_basis(mf_context *context, const mf_trial_data *data, double samples,
                             mf_basis basis);

/* Changes one parameter of a basis by a step up (1) or down (-1). False at the end of its range. */
typedef bool mf_basis_stepper(const mf_geometry *geometry, mf_basis *basis, int direction);

/* Steps up or down from a scored basis for as long as that lowers the loss. */
mf_scored_basis mf_hill_climb(mf_context *context, const mf_trial_data *data, double samples,
                              mf_scored_basis best, mf_basis_stepper *stepper,
                              double (*loss)(const mf_score *));

/* True if the richer basis beats the simple one by more than `luck` times the sampling error of the
 * scores. */
static inline bool mf_beats(const mf_score *richer, const mf_score *simple, double luck) {
  return mf_loss(richer) * (1 + luck / sqrt((double)richer->count + 1)) + 1e-12 < mf_loss(simple);
}

#endif
