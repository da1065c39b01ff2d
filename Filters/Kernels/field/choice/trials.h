/* Scores bases by their errors at samples left out, on a spread-out part of a geometry's trials. */
#ifndef MF_FIELD_CHOICE_TRIALS_H
#define MF_FIELD_CHOICE_TRIALS_H

#include "field/methods/method.h"

typedef struct {
  const mf_geometry *geometry;
  const mf_channel *channels;
  int channel_count;
  bool leaves_out_lines; /* in a panel, and in mf_try_basis if there are line trials */
} mf_contest;

/* The trials that score about this many samples, or all. */
int64_t mf_trials_for(const mf_geometry *geometry, double samples);

/* Adds the trials from `first` to `end` to the score of each basis. */
bool mf_run_trials(mf_context *context, const mf_contest *contest, int64_t first, int64_t end,
                   int count, const mf_basis *bases, mf_score *scores);

static inline double mf_rms_error(const mf_score *score) {
  return score->count ? sqrt(score->squares / (double)score->count) : -1;
}

/* What a choice minimises. The RMS error alone hangs on a few samples, so the mean magnitude has an
 * equal share. */
static inline double mf_loss(const mf_score *score) {
  return score->count ? sqrt(mf_rms_error(score) * score->magnitudes / (double)score->count) : 0;
}

typedef struct {
  mf_basis basis;
  mf_score score;
} mf_entry;

mf_entry mf_try_basis(mf_context *context, const mf_contest *contest, double samples,
                      mf_basis basis);

/* Moves a basis one rung up (1) or down (-1). False at the ladder's end. */
typedef bool mf_ladder(const mf_geometry *geometry, mf_basis *basis, int direction);

/* Goes up or down from a scored basis for as long as that lowers the loss. */
mf_entry mf_climb(mf_context *context, const mf_contest *contest, double samples, mf_entry best,
                  mf_ladder *ladder, double (*loss)(const mf_score *));

/* True if a more complex basis wins by more than the luck of the draw, given in units of that. */
static inline bool mf_beats(const mf_score *richer, const mf_score *simple, double luck) {
  return mf_loss(richer) * (1 + luck / sqrt((double)richer->count + 1)) + 1e-12 < mf_loss(simple);
}

#endif
