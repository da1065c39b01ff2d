/* A few samples are left out one at a time by refitting. For more, each fifth gets its automatic
 * settings from the other four, and its residuals from the method's own formula, with no refit. */
#include "field/validation/folds.h"

#include "base/containers/hash.h"
#include "base/containers/sort.h"
#include "field/choice/trials.h"
#include "field/geometry/channel.h"
#include "field/methods/blended/rough_levels.h"
#include "field/methods/list.h"
#include "field/setup/create.h"

#include <string.h>

enum { MOST_REFITTED = 120, GROUPS = 5, MOST_GLOBAL = 3000 };

/* The sites' own order keeps neighbours together. */
static int32_t *assign_folds(mf_context *context, int64_t sites, int folds, bool is_compact) {
  uint64_t *keys = mf_allocate(context, sites, sizeof *keys);
  for (int64_t site = 0; keys && site < sites; ++site)
    keys[site] = is_compact ? (uint64_t)site : mf_key_of(mf_hash_uniform((uint64_t)site));
  int32_t *assigned = keys ? mf_sort_order(context, keys, sites) : NULL;
  for (int64_t site = 0; assigned && site < sites; ++site)
    assigned[site] = (int32_t)((int64_t)assigned[site] * folds / sites);
  free(keys);
  return assigned;
}

/* `g` has all the samples, in the fold's metric. */
static void leave_each_out(mf_context *context, const mf_folding *f, int32_t fold,
                           const mf_geometry *g, mf_basis basis, double *residuals) {
  const mf_positions *given = &f->geometry->given;
  mf_part part = {g,
                  basis,
                  1,
                  {{.weight = 1, .residuals = mf_allocate(context, g->sites, sizeof(double))}},
                  NULL};
  mf_channel *channel = part.channels;
  if (channel->residuals &&
      mf_channel_load(context, g, given, &(mf_array){NULL, 1, f->values}, channel)) {
    memset(channel->residuals, 0, sizeof(double) * (size_t)g->sites);
    for (int64_t i = 0; i < given->count; ++i)
      if (mf_is_in_fold(f, i, fold))
        channel->residuals[g->site[i]] = NAN;
    if (mf_method_of(&part)->leave_out)
      mf_method_of(&part)->leave_out(context, &part);
    else
      mf_run_trials(context, &(mf_trial_data){g, channel, .channel_count = 1}, 0, g->trials, 1,
                    &basis, &(mf_score){0});
  }
  for (int64_t i = 0;
       channel->values && channel->residuals && i < given->count && !mf_failed(context); ++i) {
    const int32_t site = g->site[i];
    if (mf_is_in_fold(f, i, fold))
      residuals[i] = f->values[i] - channel->offset -
                     channel->scale * (channel->values[site] - channel->residuals[site]);
  }
  free(channel->values);
  free(channel->residuals);
}

/* Those of a tilted plane follow its samples. */
static bool has_same_axes(const mf_frame *p, const mf_frame *q) {
  bool is_same = p->rank == q->rank;
  for (int a = 0; is_same && a < p->rank; ++a)
    is_same =
        mf_inner(mf_unit(mf_vector_of(p->row[a])), mf_unit(mf_vector_of(q->row[a]))) > 1 - 1e-9;
  return is_same;
}

/* The leave-one-out formula holds for one layer of patches in one metric. Otherwise, as where
 * samples are pooled and have no residuals of their own, the whole fold is left out. */
static void find_residuals(mf_context *context, const mf_folding *f, int32_t fold,
                           const mf_field *field, double *residuals) {
  const mf_geometry *all = f->geometry;
  const mf_fitted_array *array = field->arrays;
  const mf_metric metric = array->in_metric->options.metric;
  const bool is_plain = mf_metric_equal(metric, all->options.metric);
  const bool has_formula = all->method->score || all->method->leave_out;
  if (!has_formula || array->choice.poolings > 0 || array->transform.is_logarithmic ||
      metric.step_limit > 0 || !(is_plain || has_same_axes(&array->geometry->frame, &all->frame))) {
    mf_predict_fold(context, f, fold, field, residuals);
    return;
  }
  mf_geometry *g =
      is_plain ? mf_geometry_retain(all) : mf_geometry_variant(context, all, all, metric);
  if (g)
    leave_each_out(context, f, fold, g, mf_basis_on_level(field->parts, 0), residuals);
  double bounds[2];
  mf_field_value_bounds(field, 0, bounds);
  for (int64_t i = 0; i < all->given.count && !mf_failed(context); ++i)
    if (mf_is_in_fold(f, i, fold))
      residuals[i] =
          mf_lesser(mf_greater(residuals[i], f->values[i] - bounds[1]), f->values[i] - bounds[0]);
  mf_geometry_destroy(g);
}

static void validate(mf_context *context, const mf_geometry *g, mf_scheme scheme, int folds,
                     const double *values, double *residuals) {
  const bool is_fast = scheme == MF_LEAVE_ONE_OUT && g->sites > MOST_REFITTED;
  folds = is_fast ? GROUPS : scheme == MF_LEAVE_ONE_OUT || folds > g->sites ? (int)g->sites : folds;
  int32_t *assigned = assign_folds(context, g->sites, folds, scheme == MF_SPATIAL_BLOCKS);
  const mf_folding f = {g, values, assigned};
  for (int64_t i = 0; i < g->given.count; ++i)
    residuals[i] = NAN;
  for (int32_t fold = 0;
       assigned && fold < folds && mf_step(context, (double)fold / folds, (fold + 0.6) / folds);
       ++fold) {
    mf_field *field = mf_fit_without(context, &f, fold);
    mf_step(context, (fold + 0.6) / folds, (fold + 1.0) / folds);
    if (field && is_fast)
      find_residuals(context, &f, fold, field, residuals);
    else if (field)
      mf_predict_fold(context, &f, fold, field, residuals);
    mf_field_destroy(field);
  }
  free(assigned);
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
