#include "field/field.h"

#include "field/channel.h"
#include "field/choice/choice.h"
#include "field/choice/metric.h"
#include "field/geometry/footprint.h"
#include "field/shared/share.h"
#include "field/warnings.h"

#include <string.h>

static void free_values(mf_channel *channels, int count) {
  for (int c = 0; c < count; ++c) {
    free(channels[c].values);
    channels[c].values = NULL;
  }
}

void mf_field_destroy(mf_field *field) {
  if (!field)
    return;
  for (int64_t p = 0; p < field->part_count; ++p) {
    mf_part *part = &field->parts[p];
    if (part->model)
      part->geometry->method->free_model(part->model);
    free_values(part->channels, part->channel_count);
  }
  for (mf_fitted_array *a = field->arrays; a && a < field->arrays + field->array_count; ++a) {
    mf_geometry_destroy(a->support), mf_geometry_destroy(a->measured),
        mf_geometry_destroy(a->geometry);
    free(a->name), free(a->values), free(a->solution);
  }
  mf_geometry_destroy(field->whole);
  free(field->parts);
  free(field->arrays);
  free(field);
}

static bool has_value(const mf_array *array, int64_t sample) {
  bool finite = true;
  for (int c = 0; c < array->components; ++c)
    finite &= isfinite(array->values[sample * array->components + c]) != 0;
  return finite;
}

static bool has_exactly(mf_context *context, const mf_geometry *geometry, const bool *usable,
                        int64_t count) {
  int64_t i = 0;
  while (i < count && usable[i] == (!geometry->site || geometry->site[i] >= 0))
    ++i;
  return mf_team_all(context, mf_team_of(geometry), i == count);
}

/* In a series of fits, an array's gaps often stay as they are. */
static mf_geometry *subset_for(mf_context *context, mf_geometry *whole, int index,
                               const bool *usable) {
  _Atomic(mf_geometry *) *slot = &whole->subsets[index % MF_KEPT_SUBSETS];
  mf_geometry *subset = atomic_exchange(slot, NULL);
  const bool is_kept = subset && has_exactly(context, subset, usable, whole->given.count);
  if (!is_kept) {
    mf_geometry_destroy(subset);
    subset = mf_geometry_subset(context, whole, usable);
  }
  if (subset && whole->factor_bytes > 0) {
    if (!is_kept)
      mf_keep_factors(context, subset, whole->factor_bytes / 2);
    mf_geometry_destroy(atomic_exchange(slot, mf_geometry_share(subset)));
  }
  return subset;
}

/* The geometry of the samples at which the array has values: one that exists, if possible. */
static mf_geometry *geometry_for(mf_context *context, const mf_field *field, int index,
                                 const mf_array *array) {
  mf_geometry *whole = field->whole;
  const int64_t count = whole->given.count;
  bool *usable = mf_allocate(context, count, sizeof(bool));
  if (!usable)
    return NULL;
  bool any = false;
  for (int64_t i = 0; i < count; ++i) {
    usable[i] = has_value(array, i) && (!whole->site || whole->site[i] >= 0);
    any |= usable[i];
  }
  mf_geometry *found = has_exactly(context, whole, usable, count) ? mf_geometry_share(whole) : NULL;
  for (int a = 0; !found && a < field->array_count && field->arrays[a].geometry; ++a)
    if (has_exactly(context, field->arrays[a].geometry, usable, count))
      found = mf_geometry_share(field->arrays[a].geometry);
  if (!found && mf_require(context, mf_team_any(context, mf_team_of(whole), any), MF_INVALID_DATA,
                           "No sample has a finite value of '%s'. Choose another array.",
                           array->name ? array->name : "the array"))
    found = subset_for(context, whole, index, usable);
  free(usable);
  return found;
}

/* Moves a channel into a part with its array's geometry and basis. */
static bool place_channel(mf_context *context, mf_field *field, mf_channel *channel) {
  const mf_fitted_array *array = &field->arrays[channel->array];
  int64_t p = 0;
  while (p < field->part_count && (field->parts[p].geometry != array->support ||
                                   !mf_basis_equal(field->parts[p].basis, array->choice.basis) ||
                                   field->parts[p].channel_count == MF_MAX_CHANNELS))
    ++p;
  if (p == field->part_count) {
    mf_part *parts = mf_reserve(context, field->parts, &field->part_capacity, p + 1, sizeof *parts);
    if (!parts)
      return false;
    field->parts = parts;
    parts[field->part_count++] =
        (mf_part){.geometry = array->support, .basis = array->choice.basis};
  }
  field->parts[p].channels[field->parts[p].channel_count++] = *channel;
  channel->values = NULL;
  return true;
}

/* An array on its way into a field. */
typedef struct {
  const mf_geometry *whole;
  const mf_array *array;
  int index;
  mf_fitted_array *fitted;
  mf_channel *channels;
  double widest; /* of their ranges */
} entering;

static bool load_channels(mf_context *context, entering *e) {
  const int count = e->array->components;
  free_values(e->channels, count);
  e->widest = 0;
  for (int c = 0; c < count; ++c) {
    e->channels[c] = (mf_channel){.array = e->index, .component = c};
    if (!mf_channel_load(context, e->fitted->measured, &e->whole->given, e->array, &e->channels[c]))
      return false;
    e->widest = mf_greater(e->widest, e->channels[c].scale);
  }
  for (int c = 0; c < count; ++c)
    e->channels[c].weight = e->widest > 0 ? e->channels[c].scale / e->widest : 0;
  return true;
}

/* Moves the channels to the geometry in a metric. In a series of fits, that often stays the same.
 */
static bool take_metric(mf_context *context, entering *e, mf_metric metric) {
  mf_fitted_array *fitted = e->fitted;
  if (mf_metric_equal(metric, fitted->measured->options.metric))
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
    mf_geometry_destroy(atomic_exchange(slot, mf_geometry_share(variant)));
  mf_geometry_destroy(fitted->measured);
  fitted->measured = variant;
  return load_channels(context, e);
}

static double loss_as_measured(mf_context *context, const entering *e) {
  const mf_contest contest = {e->fitted->measured, e->channels,
                              .channel_count = e->array->components};
  const mf_entry entry = mf_try_basis(context, &contest, MF_SAMPLES_SCORED, MF_METRIC_BASIS);
  return mf_loss(&entry.score);
}

/* A metric may line up samples that seemed even, as those of a scanner. It then predicts each from
 * its own line, and has yet to win across the gaps that it opens. */
static bool try_metric(mf_context *context, entering *e, mf_metric metric) {
  mf_fitted_array *fitted = e->fitted;
  if (fitted->geometry->holdouts || metric.step_limit > 0 ||
      mf_metric_equal(metric, mf_plain_metric()))
    return take_metric(context, e, metric);
  const double plain = loss_as_measured(context, e);
  if (mf_failed(context) || !take_metric(context, e, metric))
    return false;
  if (!fitted->measured->holdouts || loss_as_measured(context, e) < plain)
    return !mf_failed(context);
  mf_geometry_destroy(fitted->measured);
  fitted->measured = mf_geometry_share(fitted->geometry);
  return load_channels(context, e);
}

static bool choose_metric(mf_context *context, entering *e) {
  mf_metric metric = mf_plain_metric();
  const mf_geometry *g = e->fitted->geometry;
  const int count = e->array->components;
  /* An error that a line's samples share would pass for a direction, and escape the smoothing. In a
   * thin box, any samples seem to lie in lines. */
  const mf_contest whole = {g, e->channels, count,
                            .leaves_out_lines = g->line_trials > 0 && !mf_is_thin(g)};
  return !mf_may_choose_metric(g) ||
         (mf_choose_field_metric(context, &whole, &metric.map) &&
          mf_choose_patch_metrics(context, &(mf_contest){g, e->channels, .channel_count = count},
                                  &metric) &&
          try_metric(context, e, metric));
}

static bool choose_for(mf_context *context, const mf_recipe *recipe, entering *e) {
  mf_fitted_array *fitted = e->fitted;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0);
  if (recipe ? !mf_check_metric(context, fitted->geometry, recipe->metric) ||
                   !take_metric(context, e, recipe->metric)
             : !choose_metric(context, e))
    return false;
  context->span = span;
  mf_chooser *const choose = fitted->geometry->method->choose;
  fitted->support = mf_geometry_share(fitted->measured);
  fitted->choice = recipe ? recipe->choice : (mf_choice){.error = -1};
  if (recipe ? !mf_follow_recipe(context, recipe, &fitted->support, e->channels)
             : choose && !choose(context, &fitted->support, e->channels, fitted->components,
                                 &fitted->choice))
    return false;
  fitted->error = fitted->choice.error < 0 ? -1 : fitted->choice.error * e->widest;
  return true;
}

static bool add_array(mf_context *context, mf_field *field, const mf_geometry *whole, int index,
                      const mf_array *array, const mf_recipe *recipe) {
  if (array->components < 1 || (!array->values && field->samples > 0))
    return mf_fail(context, MF_INVALID_ARGUMENT, "Array %d has no components or no values.", index);
  const mf_span span = context->span;
  mf_fitted_array *fitted = &field->arrays[index];
  const char *name = array->name ? array->name : "";
  fitted->components = array->components;
  fitted->name = mf_duplicate(context, name, (int64_t)strlen(name) + 1, 1);
  fitted->values = whole->share ? NULL
                                : mf_duplicate(context, array->values,
                                               field->samples * array->components, sizeof(double));
  mf_enter_span(context, span, 0, 0.5);
  fitted->geometry = geometry_for(context, field, index, array);
  mf_channel *channels =
      fitted->geometry ? mf_allocate_zeroed(context, array->components, sizeof *channels) : NULL;
  if (!channels)
    return false;
  fitted->measured = mf_geometry_share(fitted->geometry);
  entering e = {whole, array, index, fitted, .channels = channels};
  mf_enter_span(context, span, 0.5, 1);
  bool ok =
      load_channels(context, &e) &&
      (recipe || mf_warn_of_merging(context, fitted->geometry, &whole->given, array, channels)) &&
      choose_for(context, recipe, &e);
  if (ok && !recipe)
    mf_warn_of_flat_axis(context, fitted);
  for (int c = 0; ok && c < array->components; ++c)
    ok = place_channel(context, field, &channels[c]);
  free_values(channels, array->components);
  free(channels);
  return ok;
}

static bool keep_solutions(mf_context *context, const mf_field *field, const mf_part *part) {
  for (int c = 0; part->geometry->method->solution_of && c < part->channel_count; ++c) {
    mf_fitted_array *a = &field->arrays[part->channels[c].array];
    const double *solution = part->geometry->method->solution_of(part, c, &a->solution_size);
    if (!a->solution &&
        !(a->solution = mf_allocate(context, a->solution_size * a->components, sizeof(double))))
      return false;
    memcpy(a->solution + part->channels[c].component * a->solution_size, solution,
           sizeof(double) * (size_t)a->solution_size);
  }
  return true;
}

/* Of the arrays or, if those are null, of the recipes. */
static bool fit(mf_context *context, mf_field *field, const mf_geometry *geometry, int count,
                const mf_array *arrays, const mf_recipe *recipes) {
  field->whole = mf_geometry_share(geometry);
  field->dimension = geometry->given.dimension;
  field->samples = geometry->given.count;
  field->arrays = mf_allocate_zeroed(context, count, sizeof *field->arrays);
  if (!field->arrays)
    return false;
  field->array_count = count;
  const mf_span whole = context->span;
  for (int a = 0; a < count; ++a) {
    mf_enter_span(context, whole, 0.4 * a / count, 0.4 * (a + 1) / count);
    if (!add_array(context, field, geometry, a, arrays ? &arrays[a] : &recipes[a].array,
                   arrays ? NULL : &recipes[a]))
      return false;
  }
  const double share = 0.6 / (double)field->part_count;
  for (int64_t p = 0; p < field->part_count; ++p) {
    mf_part *part = &field->parts[p];
    mf_enter_span(context, whole, 0.4 + share * (double)p, 0.4 + share * (double)(p + 1));
    if (!mf_share_part(context, part) ||
        (geometry->method->fit &&
         (!geometry->method->fit(context, part) || !keep_solutions(context, field, part))))
      return false;
    if (geometry->method->fit && !geometry->method->find_standard_errors)
      free_values(part->channels, part->channel_count);
  }
  context->span = whole;
  return mf_progress(context, 1);
}

static mf_field *make(mf_context *context, const mf_geometry *geometry, int count,
                      const mf_array *arrays, const mf_recipe *recipes) {
  mf_field *field = mf_allocate_zeroed(context, 1, sizeof *field);
  if (field && fit(context, field, geometry, count, arrays, recipes))
    return field;
  mf_field_destroy(field);
  return NULL;
}

mf_field *mf_field_of(mf_context *context, const mf_geometry *geometry, int count,
                      const mf_array *arrays) {
  return make(context, geometry, count, arrays, NULL);
}

mf_field *mf_field_of_recipes(mf_context *context, const mf_geometry *geometry, int count,
                              const mf_recipe *recipes) {
  return make(context, geometry, count, NULL, recipes);
}

mf_status mf_field_fit(mf_context *context, const mf_geometry *geometry, int array_count,
                       const mf_array *arrays, mf_field **field) {
  if (!MF_BEGIN_MAKING(context, field) ||
      !mf_require(context, geometry && arrays && array_count > 0, MF_INVALID_ARGUMENT,
                  "A fit needs a geometry and at least one array."))
    return mf_end(context);
  *field = mf_field_of(context, geometry, array_count, arrays);
  return mf_end(context);
}
