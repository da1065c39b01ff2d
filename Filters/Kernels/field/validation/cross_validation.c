/* A few samples are left out one at a time by refitting. For more, each fifth gets its automatic
 * settings from the other four, and its residuals from the method's own formula, with no refit. */
#include "field/validation/folds.h"

#include "base/scramble.h"
#include "base/sort.h"
#include "field/channel.h"
#include "field/choice/trials.h"

enum { MOST_REFITTED = 120, GROUPS = 5, MOST_GLOBAL = 3000 };

/* The sites' own order keeps neighbours together. */
static int32_t *deal_folds(mf_context *context, int64_t sites, int folds, bool is_compact) {
  uint64_t *keys = mf_allocate(context, sites, sizeof *keys);
  for (int64_t site = 0; keys && site < sites; ++site)
    keys[site] = is_compact ? (uint64_t)site : mf_key_of(mf_scramble((uint64_t)site));
  int32_t *dealt = keys ? mf_sort_order(context, keys, sites) : NULL;
  for (int64_t site = 0; dealt && site < sites; ++site)
    dealt[site] = (int32_t)((int64_t)dealt[site] * folds / sites);
  free(keys);
  return dealt;
}

static void leave_each_out(mf_context *context, const mf_folding *f, int32_t fold, mf_basis basis,
                           double *residuals) {
  const mf_geometry *g = f->geometry;
  mf_part part = {g,
                  basis,
                  1,
                  {{.weight = 1, .residuals = mf_allocate(context, g->sites, sizeof(double))}},
                  NULL};
  mf_channel *channel = part.channels;
  if (channel->residuals &&
      mf_channel_load(context, g, &g->given, &(mf_array){NULL, 1, f->values}, channel)) {
    for (int64_t site = 0; site < g->sites; ++site)
      channel->residuals[site] = f->folds[site] == fold ? NAN : 0;
    if (g->method->leave_out)
      g->method->leave_out(context, &part);
    else
      mf_run_trials(context, &(mf_contest){g, channel, 1}, 0, g->trials, 1, &basis, &(mf_score){0});
  }
  for (int64_t i = 0;
       channel->values && channel->residuals && i < g->given.count && !mf_failed(context); ++i) {
    const int32_t site = g->site[i];
    if (site >= 0 && f->folds[site] == fold)
      residuals[i] = f->values[i] - channel->offset -
                     channel->scale * (channel->values[site] - channel->residuals[site]);
  }
  free(channel->values);
  free(channel->residuals);
}

static void validate(mf_context *context, const mf_geometry *g, mf_scheme scheme, int folds,
                     const double *values, double *residuals) {
  const bool is_fast = scheme == MF_LEAVE_ONE_OUT && g->sites > MOST_REFITTED;
  folds = is_fast ? GROUPS : scheme == MF_LEAVE_ONE_OUT || folds > g->sites ? (int)g->sites : folds;
  int32_t *dealt = deal_folds(context, g->sites, folds, scheme == MF_SPATIAL_BLOCKS);
  const mf_folding f = {g, values, dealt};
  for (int64_t i = 0; i < g->given.count; ++i)
    residuals[i] = NAN;
  for (int32_t fold = 0;
       dealt && fold < folds && mf_step(context, (double)fold / folds, (fold + 0.6) / folds);
       ++fold) {
    mf_field *field = mf_fit_without(context, &f, fold);
    mf_step(context, (fold + 0.6) / folds, (fold + 1.0) / folds);
    /* A pooled sample has no residual of its own, and its fifth is left out with it. */
    if (field && is_fast && field->arrays->choice.poolings == 0)
      leave_each_out(context, &f, fold, field->arrays->choice.basis, residuals);
    else if (field)
      mf_predict_fold(context, &f, fold, field, residuals);
    mf_field_destroy(field);
  }
  free(dealt);
}

mf_status mf_cross_validate(mf_context *context, const mf_options *options, mf_predictor predictor,
                            mf_scheme scheme, int folds, const mf_samples *samples,
                            double *residuals, mf_errors *errors) {
  if (!mf_begin(context) ||
      !mf_require(context,
                  residuals && errors && (unsigned)predictor <= MF_PREDICT_BY_INVERSE_DISTANCE &&
                      (unsigned)scheme <= MF_SPATIAL_BLOCKS,
                  MF_INVALID_ARGUMENT,
                  "Validation needs a known predictor and scheme, and places for its results.") ||
      !mf_require(context, scheme == MF_LEAVE_ONE_OUT || folds >= 2, MF_INVALID_ARGUMENT,
                  "The number of folds is %d. Use 2 or more.", folds) ||
      !mf_step(context, 0, 0))
    return mf_end(context);
  const mf_method_table *const baselines[] = {NULL, &mf_nearest_sample, &mf_inverse_distance};
  mf_geometry *g = mf_geometry_to_validate(context, options, baselines[predictor], samples);
  if (g && mf_require(context, !g->method->is_global || g->sites <= MOST_GLOBAL, MF_TOO_LARGE,
                      "Global RBF is validated on at most %d samples.", MOST_GLOBAL))
    validate(context, g, scheme, folds, samples->values, residuals);
  if (!mf_failed(context))
    *errors = mf_summarise(samples->count, residuals);
  mf_geometry_destroy(g);
  return mf_end(context);
}
