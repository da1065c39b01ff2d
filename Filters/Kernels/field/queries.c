/* What a fit used and found. */
#include "field/field.h"

#include "field/choice/covariance.h"
#include "field/geometry/ranks.h"
#include "field/methods/spline/knots.h"

bool mf_check_component(mf_context *context, int component, int components) {
  return mf_require(context, component >= 0 && component < components, MF_INVALID_ARGUMENT,
                    "The component is %d. Use 0 to %d.", component, components - 1);
}

bool mf_check_not_distributed(mf_context *context, const mf_field *field) {
  return mf_require(context, !field->whole->distribution, MF_INVALID_ARGUMENT,
                    "This needs all the samples in one process, and several share this field.");
}

bool mf_field_check(mf_context *context, const mf_field *field, int array, int component) {
  return mf_require(context, array >= 0 && array < field->array_count, MF_INVALID_ARGUMENT,
                    "There is no array %d.", array) &&
         mf_check_component(context, component, field->arrays[array].components);
}

const mf_channel *mf_find_channel(const mf_field *field, int array, int component, int64_t *part,
                                  int *channel) {
  for (*part = 0;; ++*part)
    for (*channel = 0; *channel < field->parts[*part].channel_count; ++*channel) {
      const mf_channel *c = &field->parts[*part].channels[*channel];
      if (c->array == array && c->component == component)
        return c;
    }
}

mf_status mf_field_range(mf_context *context, const mf_field *field, int array, int component,
                         double range[2]) {
  if (mf_begin(context) &&
      mf_require(context, field && range, MF_INVALID_ARGUMENT,
                 "The field or the place for its range is null.") &&
      mf_field_check(context, field, array, component)) {
    const mf_transform *t = &field->arrays[array].transform;
    const double *found =
        t->kind == MF_VALUE_NUMBER
            ? mf_find_channel(field, array, component, &(int64_t){0}, &(int){0})->range
            : t->range;
    for (int side = 0; side < 2; ++side)
      range[side] = t->is_logarithmic ? exp(found[side]) : found[side];
  }
  return mf_end(context);
}

mf_kernel mf_field_kernel(const mf_field *field, int array) {
  return field->arrays[array].choice.basis.kernel;
}

mf_value_kind mf_field_value_kind(const mf_field *field, int array) {
  return field->arrays[array].transform.kind;
}

mf_value_scale mf_field_value_scale(const mf_field *field, int array) {
  return field->arrays[array].transform.is_logarithmic ? MF_SCALE_LOGARITHMIC : MF_SCALE_LINEAR;
}

void mf_field_value_bounds(const mf_field *field, int array, double bounds[2]) {
  const mf_transform *t = &field->arrays[array].transform;
  for (int side = 0; side < 2; ++side)
    bounds[side] = t->bounds == MF_BOUNDS_MANUAL         ? t->limits[side]
                   : t->bounds == MF_BOUNDS_SAMPLE_RANGE ? t->range[side]
                   : side                                ? INFINITY
                                                         : -INFINITY;
}

mf_coordinate_system mf_field_coordinate_system(const mf_field *field) {
  return field->whole->options.coordinate_system;
}

int mf_field_degree(const mf_field *field, int array) {
  return field->arrays[array].choice.basis.degree;
}

double mf_field_shape(const mf_field *field, int array) {
  const mf_fitted_array *a = &field->arrays[array];
  const double shape = a->choice.basis.shape;
  return shape < 0 ? -shape / mf_unit_of_shape(a->fitted_on) : shape;
}

int mf_field_neighbors(const mf_field *field, int array) {
  const mf_fitted_array *a = &field->arrays[array];
  if (a->choice.basis.is_label)
    return 1;
  const int neighbors = a->choice.basis.neighbors && !a->fitted_on->method->has_kernel
                            ? a->choice.basis.neighbors
                            : a->fitted_on->neighbors;
  return neighbors < a->fitted_on->sites && !a->fitted_on->method->is_global &&
                 !mf_is_kriged_as_one(a->fitted_on, a->choice.basis)
             ? neighbors
             : (int)a->fitted_on->sites;
}

double mf_field_smoothing_length(const mf_field *field, int array) {
  const mf_fitted_array *a = &field->arrays[array];
  return a->choice.basis.smoothing * a->fitted_on->spacing / a->in_metric->spacing;
}

int mf_field_splines(const mf_field *field, int array, int axis) {
  const mf_fitted_array *a = &field->arrays[array];
  return a->choice.basis.cell > 0 && axis >= 0
             ? mf_knots_of(a->fitted_on, a->choice.basis, axis).count
             : 0;
}

int mf_field_filters_outliers(const mf_field *field, int array) {
  return field->arrays[array].choice.basis.filters;
}

double mf_field_estimated_error(const mf_field *field, int array) {
  return field->arrays[array].error;
}

int64_t mf_field_used_count(const mf_field *field, int array) {
  const mf_fitted_array *a = &field->arrays[array];
  return a->geometry->sites + (a->fitted_on->elements ? a->fitted_on->elements->nodes.copies : 0);
}

int64_t mf_field_skipped_count(const mf_field *field, int array) {
  return field->arrays[array].geometry->skipped;
}

int64_t mf_field_merged_count(const mf_field *field, int array) {
  const mf_geometry *geometry = field->arrays[array].geometry;
  return geometry->samples - mf_field_used_count(field, array) - geometry->skipped;
}

int64_t mf_field_held_count(const mf_field *field, int array) {
  const mf_geometry *g = field->arrays[array].geometry;
  const mf_decomposition *blocks = mf_decomposition_of(g);
  int64_t count = blocks ? 0 : g->sites;
  for (int32_t p = 0; blocks && p < blocks->count; ++p)
    count += blocks->held[p] ? mf_block_size(blocks, p) : 0;
  return count;
}
