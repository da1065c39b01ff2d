#include "field/array_choices.h"

#include "field/choice/metric.h"
#include "field/geometry/channel.h"
#include "field/setup/create.h"
#include "field/setup/on_cells.h"
#include "field/values/bounds.h"
#include "field/warnings.h"

static void weigh_channels(mf_array_task *e) {
  e->widest = 0;
  for (int c = 0; c < e->array->components; ++c)
    e->widest = mf_greater(e->widest, e->channels[c].scale);
  for (int c = 0; c < e->array->components; ++c)
    e->channels[c].weight = e->widest > 0 ? e->channels[c].scale / e->widest : 0;
}

static bool load_channels(mf_context *context, mf_array_task *e) {
  const int count = e->array->components;
  mf_free_values(e->channels, count);
  for (int c = 0; c < count; ++c) {
    e->channels[c] = (mf_channel){
        .array = e->index, .component = c, .is_label = mf_is_label(&e->fitted->transform)};
    if (!mf_channel_load(context, e->fitted->in_metric, &e->whole->given, e->array,
                         &e->channels[c]))
      return false;
  }
  weigh_channels(e);
  return true;
}

/* Moves the channels to the geometry in a metric. In a series of fits, that often stays the same.
 */
static bool take_metric(mf_context *context, mf_array_task *e, mf_metric metric) {
  mf_fitted_array *fitted = e->fitted;
  if (mf_metric_equal(metric, fitted->in_metric->options.metric))
    return true;
  mf_geometry *plain = fitted->geometry;
  _Atomic(mf_geometry *) *slot = &plain->variants[e->index % MF_KEPT_SUBSETS];
  mf_geometry *variant = atomic_exchange(slot, NULL);
  if (!variant || !mf_metric_equal(variant->options.metric, metric)) {
    mf_geometry_destroy(variant);
    variant = mf_geometry_variant(context, e->whole, plain, metric);
    if (variant && plain->factor_bytes > 0)
      mf_keep_factors(context, variant, plain->factor_bytes / 2);
  }
  if (!variant)
    return false;
  if (plain->factor_bytes > 0)
    mf_geometry_destroy(atomic_exchange(slot, mf_geometry_retain(variant)));
  mf_geometry_destroy(fitted->in_metric);
  fitted->in_metric = variant;
  return load_channels(context, e);
}

static double loss_in_metric(mf_context *context, const mf_array_task *e) {
  const mf_trial_data data = {e->fitted->in_metric, e->channels,
                              .channel_count = e->array->components};
  const mf_scored_basis entry = mf_try_basis(context, &data, MF_SAMPLES_SCORED, MF_METRIC_BASIS);
  return mf_loss(&entry.score);
}

/* A metric may line up samples that seemed even, as those of a scanner. It then predicts each from
 * its own line, and has yet to win across the gaps that it opens. */
static bool try_metric(mf_context *context, mf_array_task *e, mf_metric metric) {
  mf_fitted_array *fitted = e->fitted;
  if (fitted->geometry->holdouts || metric.step_limit > 0 ||
      mf_metric_equal(metric, mf_plain_metric()))
    return take_metric(context, e, metric);
  const double plain = loss_in_metric(context, e);
  if (mf_failed(context) || !take_metric(context, e, metric))
    return false;
  if (!fitted->in_metric->holdouts || loss_in_metric(context, e) < plain)
    return !mf_failed(context);
  mf_geometry_destroy(fitted->in_metric);
  fitted->in_metric = mf_geometry_retain(fitted->geometry);
  return load_channels(context, e);
}

static bool choose_metric(mf_context *context, mf_array_task *e) {
  mf_metric metric = mf_plain_metric();
  const mf_geometry *g = e->fitted->geometry;
  const int count = e->array->components;
  /* An error that a line's samples share would pass for a direction, and escape the smoothing. In a
   * thin box, any samples seem to lie in lines. */
  const mf_trial_data whole = {g, e->channels, count,
                               .leaves_out_lines = g->line_trials > 0 && !mf_is_thin(g)};
  return !mf_may_choose_metric(g) ||
         (mf_choose_field_metric(context, &whole, &metric.map) &&
          mf_choose_patch_metrics(context, &(mf_trial_data){g, e->channels, .channel_count = count},
                                  &metric) &&
          try_metric(context, e, metric));
}

static bool choose_for(mf_context *context, const mf_recipe *recipe, mf_array_task *e) {
  mf_fitted_array *fitted = e->fitted;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0);
  const bool is_label = mf_is_label(&fitted->transform);
  if (!is_label && (recipe ? !mf_check_metric(context, fitted->geometry, recipe->metric) ||
                                 !take_metric(context, e, recipe->metric)
                           : !choose_metric(context, e)))
    return false;
  mf_chooser *const choose = fitted->geometry->method->choose;
  const bool follows_cells = fitted->geometry->method->follows_cells;
  mf_enter_span(context, span, 0, 0);
  fitted->fitted_on = follows_cells ? mf_geometry_on_cells(context, e->whole, fitted->geometry,
                                                           e->array, e->channels)
                                    : mf_geometry_retain(fitted->in_metric);
  if (mf_failed(context))
    return false;
  weigh_channels(e);
  context->span = span;
  const int count = e->array->components;
  fitted->choice =
      recipe && !is_label ? recipe->choice : (mf_choice){.basis.is_label = is_label, .error = -1};
  return is_label ||
         (recipe ? mf_follow_recipe(context, recipe, &fitted->fitted_on, count, e->channels)
                 : !choose ||
                       choose(context, &fitted->fitted_on, e->channels, count, &fitted->choice));
}

static bool take_transform(mf_context *context, const mf_recipe *recipe, const mf_array_task *e) {
  const mf_sampled samples = {e->whole, e->fitted->geometry, e->array};
  mf_transform *t = &e->fitted->transform;
  if (!recipe)
    return mf_choose_transform(context, samples, t->kind, t);
  *t = recipe->transform;
  return mf_complete_transform(context, samples, t) &&
         mf_require(context,
                    t->channel_count == recipe->transform.channel_count && mf_transform_is_sane(t),
                    MF_INVALID_DATA, "The model is corrupted: no fit has these settings.");
}

static void set_error_and_bounds(mf_context *context, const mf_recipe *recipe,
                                 const mf_array_task *e) {
  mf_fitted_array *fitted = e->fitted;
  mf_transform *t = &fitted->transform;
  const double error = fitted->choice.error < 0 ? -1 : fitted->choice.error * e->widest;
  if (!recipe && t->is_logarithmic && error > 0)
    t->error_factor = mf_logarithmic_error_factor(context, fitted->fitted_on, fitted->choice.basis,
                                                  t, e->channels);
  fitted->error = error < 0 || t->kind == MF_VALUE_CATEGORY ? -1 : error * t->error_factor;
  mf_set_bounds(context, (mf_sampled){e->whole, fitted->geometry, e->array}, fitted->fitted_on, t,
                error, e->channels);
}

bool mf_choose_for_array(mf_context *context, const mf_recipe *recipe, mf_array_task e,
                         mf_channel **channels) {
  const mf_geometry *g = e.fitted->geometry;
  const mf_transform *t = &e.fitted->transform;
  e.fitted->in_metric = mf_geometry_retain(g);
  if (!take_transform(context, recipe, &e))
    return false;
  double *owned = NULL;
  const mf_array encoded = mf_encode(context, t, e.array, e.whole->given.count, &owned);
  e.array = &encoded;
  e.channels = *channels = mf_allocate_zeroed(context, t->channel_count, sizeof *e.channels);
  if (!mf_failed(context) && load_channels(context, &e) &&
      (recipe || g->method->follows_cells || t->kind == MF_VALUE_CATEGORY ||
       mf_warn_of_merging(context, g, &e.whole->given, e.array, e.channels)) &&
      choose_for(context, recipe, &e))
    set_error_and_bounds(context, recipe, &e);
  if (!recipe && !mf_failed(context))
    mf_warn_of_flat_axis(context, e.fitted);
  free(owned);
  return !mf_failed(context);
}
