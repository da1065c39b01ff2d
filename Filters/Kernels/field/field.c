#include "field/field.h"

#include "field/array_choices.h"
#include "field/bare_points.h"
#include "field/choice/choice.h"
#include "field/distributed/halo.h"
#include "field/geometry/channel.h"
#include "field/geometry/ranks.h"
#include "field/methods/list.h"
#include "field/sampling/footprint.h"
#include "field/setup/create.h"

#include <string.h>

void mf_field_destroy(mf_field *field) {
  if (!field)
    return;
  for (int64_t p = 0; p < field->part_count; ++p) {
    mf_part *part = &field->parts[p];
    if (part->model)
      mf_method_of(part)->free_model(part->model);
    mf_free_values(part->channels, part->channel_count);
  }
  for (mf_fitted_array *a = field->arrays; a && a < field->arrays + field->array_count; ++a) {
    mf_geometry_destroy(a->fitted_on), mf_geometry_destroy(a->in_metric),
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
    mf_geometry_destroy(atomic_exchange(slot, mf_geometry_retain(subset)));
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
  mf_geometry *found =
      has_exactly(context, whole, usable, count) ? mf_geometry_retain(whole) : NULL;
  for (int a = 0; !found && a < field->array_count && field->arrays[a].geometry; ++a)
    if (!field->arrays[a].geometry->is_bare &&
        has_exactly(context, field->arrays[a].geometry, usable, count))
      found = mf_geometry_retain(field->arrays[a].geometry);
  if (!found && mf_require(context, mf_team_any(context, mf_team_of(whole), any), MF_INVALID_DATA,
                           "No sample has a finite value of '%s'. Choose another array.",
                           array->name ? array->name : "the array"))
    found = subset_for(context, whole, index, usable);
  free(usable);
  return found;
}

/* A part with the array's geometry and basis, and room for so many channels. */
static mf_part *part_for(mf_context *context, mf_field *field, const mf_fitted_array *array,
                         int room) {
  for (mf_part *part = field->parts; part && part < field->parts + field->part_count; ++part)
    if (part->geometry == array->fitted_on && mf_basis_equal(part->basis, array->choice.basis) &&
        part->channel_count + room <= MF_MAX_CHANNELS)
      return part;
  mf_part *parts = mf_reserve(context, field->parts, &field->part_capacity, field->part_count + 1,
                              sizeof *parts);
  if (!parts)
    return NULL;
  field->parts = parts;
  parts[field->part_count] = (mf_part){.geometry = array->fitted_on, .basis = array->choice.basis};
  return &parts[field->part_count++];
}

/* Moves an array's channels into parts, so that they are evaluated one after the other. */
static bool place_channels(mf_context *context, mf_field *field, const mf_fitted_array *array,
                           mf_channel *channels) {
  const int count = array->transform.channel_count;
  mf_part *part = NULL;
  for (int c = 0; c < count; ++c) {
    if (c % MF_MAX_CHANNELS == 0 &&
        !(part =
              part_for(context, field, array, count < MF_MAX_CHANNELS ? count : MF_MAX_CHANNELS)))
      return false;
    part->channels[part->channel_count++] = channels[c];
    channels[c].values = NULL;
  }
  return true;
}

static bool place_array(mf_context *context, mf_field *field, int index, const mf_array *array,
                        const mf_recipe *recipe) {
  mf_fitted_array *fitted = &field->arrays[index];
  mf_channel *channels = NULL;
  const bool ok = mf_choose_for_array(context, recipe,
                                      (mf_array_task){field->whole, array, index, .fitted = fitted},
                                      &channels) &&
                  place_channels(context, field, fitted, channels);
  mf_free_values(channels, channels ? fitted->transform.channel_count : 0);
  free(channels);
  return ok;
}

static bool move_to_bare_points(mf_context *context, const mf_field *field,
                                mf_fitted_array *fitted) {
  mf_geometry *bare_geometry =
      mf_require(context, mf_may_try_bare_points(fitted->geometry), MF_INVALID_DATA,
                 "The model is corrupted: no fit has these settings.")
          ? mf_bare_geometry(context, field->whole, fitted->geometry)
          : NULL;
  if (!bare_geometry)
    return false;
  mf_geometry_retain(bare_geometry);
  mf_geometry_destroy(fitted->geometry);
  fitted->geometry = bare_geometry;
  return true;
}

static bool add_array(mf_context *context, mf_field *field, int index, const mf_array *array,
                      const mf_recipe *recipe) {
  if (array->components < 1 || (!array->values && field->samples > 0))
    return mf_fail(context, MF_INVALID_ARGUMENT, "Array %d has no components or no values.", index);
  const mf_span span = context->span;
  mf_fitted_array *fitted = &field->arrays[index];
  const char *name = array->name ? array->name : "";
  fitted->components = array->components;
  fitted->name = mf_duplicate(context, name, (int64_t)strlen(name) + 1, 1);
  fitted->values = field->whole->distribution
                       ? NULL
                       : mf_duplicate(context, array->values, field->samples * array->components,
                                      sizeof(double));
  const bool is_open = !fitted->geometry;
  mf_enter_span(context, span, 0, 0.3);
  if (is_open && !(fitted->geometry = geometry_for(context, field, index, array)))
    return false;
  mf_enter_span(context, span, 0.3, 0.5);
  mf_field *winner =
      is_open && !recipe && fitted->transform.kind == MF_VALUE_NUMBER &&
              mf_may_try_bare_points(fitted->geometry)
          ? mf_fit_bare_points_if_better(context, field->whole, fitted->geometry, array)
          : NULL;
  const mf_recipe won = winner ? mf_recipe_of(winner, 0) : (mf_recipe){.is_bare = false};
  recipe = winner ? &won : recipe;
  mf_enter_span(context, span, 0.5, 0.5);
  bool ok = !mf_failed(context) &&
            (!recipe || !recipe->is_bare || move_to_bare_points(context, field, fitted));
  mf_enter_span(context, span, 0.5, 1);
  ok = ok && place_array(context, field, index, array, recipe);
  mf_field_destroy(winner);
  return ok;
}

static bool keep_solutions(mf_context *context, const mf_field *field, const mf_part *part) {
  for (int c = 0; mf_method_of(part)->solution_of && c < part->channel_count; ++c) {
    mf_fitted_array *a = &field->arrays[part->channels[c].array];
    const double *solution = mf_method_of(part)->solution_of(part, c, &a->solution_size);
    if (!a->solution &&
        !(a->solution =
              mf_allocate(context, a->solution_size * a->transform.channel_count, sizeof(double))))
      return false;
    memcpy(a->solution + part->channels[c].component * a->solution_size, solution,
           sizeof(double) * (size_t)a->solution_size);
  }
  return true;
}

typedef struct {
  int count;
  const mf_array *arrays; /* or else */
  const mf_recipe *recipes;
  const mf_value_kind *kinds; /* optional, of the arrays */
  const mf_geometry *first;   /* optional: the geometry of the first array */
} order;

static bool fit(mf_context *context, mf_field *field, const mf_geometry *geometry, order o) {
  const int count = o.count;
  field->whole = mf_geometry_retain(geometry);
  field->dimension = geometry->given.dimension;
  field->samples = geometry->given.count;
  field->arrays = mf_allocate_zeroed(context, count, sizeof *field->arrays);
  if (!field->arrays)
    return false;
  field->array_count = count;
  field->arrays->geometry = o.first ? mf_geometry_retain(o.first) : NULL;
  const mf_span whole = context->span;
  for (int a = 0; a < count; ++a) {
    mf_enter_span(context, whole, 0.4 * a / count, 0.4 * (a + 1) / count);
    field->arrays[a].transform.kind = o.kinds ? o.kinds[a] : MF_VALUE_NUMBER;
    if (!add_array(context, field, a, o.arrays ? &o.arrays[a] : &o.recipes[a].array,
                   o.arrays ? NULL : &o.recipes[a]))
      return false;
  }
  const double share = 0.6 / (double)field->part_count;
  for (int64_t p = 0; p < field->part_count; ++p) {
    mf_part *part = &field->parts[p];
    mf_enter_span(context, whole, 0.4 + share * (double)p, 0.4 + share * (double)(p + 1));
    const mf_method_table *method = mf_method_of(part);
    if (!mf_fetch_part_halo(context, method, part) ||
        (method->fit && (!method->fit(context, part) || !keep_solutions(context, field, part))))
      return false;
    if (method->fit && !method->find_standard_errors)
      mf_free_values(part->channels, part->channel_count);
  }
  context->span = whole;
  return mf_progress(context, 1);
}

static mf_field *make(mf_context *context, const mf_geometry *geometry, order o) {
  mf_field *field = mf_allocate_zeroed(context, 1, sizeof *field);
  if (field && fit(context, field, geometry, o))
    return field;
  mf_field_destroy(field);
  return NULL;
}

mf_field *mf_field_of(mf_context *context, const mf_geometry *geometry, int count,
                      const mf_array *arrays) {
  return make(context, geometry, (order){count, .arrays = arrays});
}

mf_field *mf_field_on(mf_context *context, const mf_geometry *whole, mf_geometry *geometry,
                      const mf_array *array) {
  return make(context, whole, (order){1, array, .first = geometry});
}

mf_field *mf_field_of_recipes(mf_context *context, const mf_geometry *geometry, int count,
                              const mf_recipe *recipes) {
  return make(context, geometry, (order){count, .recipes = recipes});
}

mf_status mf_field_fit(mf_context *context, const mf_geometry *geometry, int array_count,
                       const mf_array *arrays, mf_field **field) {
  return mf_field_fit_kinds(context, geometry, array_count, arrays, NULL, field);
}

mf_status mf_field_fit_kinds(mf_context *context, const mf_geometry *geometry, int array_count,
                             const mf_array *arrays, const mf_value_kind *kinds, mf_field **field) {
  if (!MF_BEGIN_MAKING(context, field) ||
      !mf_require(context, geometry && arrays && array_count > 0, MF_INVALID_ARGUMENT,
                  "A fit needs a geometry and at least one array."))
    return mf_end(context);
  *field = make(context, geometry, (order){array_count, arrays, .kinds = kinds});
  return mf_end(context);
}
