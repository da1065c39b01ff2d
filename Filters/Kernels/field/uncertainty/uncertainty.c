/* mf_uncertainty_create. */
#include "field/geometry/channel.h"
#include "field/setup/create.h"
#include "field/uncertainty/variance.h"
#include "field/validation/folds.h"

void mf_uncertainty_destroy(mf_uncertainty *u) {
  if (!u)
    return;
  for (int c = 0; u->variances && c < u->components; ++c)
    free(u->variances[c].roughness);
  mf_geometry_destroy(u->geometry);
  free(u->variances), free(u);
}

/* The samples of an image or a mesh are taken as bare ones. */
static mf_geometry *geometry_with_tree(mf_context *context, const mf_field *field,
                                       const mf_fitted_array *a) {
  if (!a->geometry->is_lattice && !a->geometry->method->follows_cells)
    return mf_geometry_retain(a->in_metric);
  mf_positions given = field->whole->given;
  given.cells = NULL;
  mf_geometry *all = mf_geometry_of(context, &field->whole->options, &mf_nearest_sample, given);
  if (!all || a->geometry->skipped == 0)
    return all;
  bool *usable = mf_find_usable(context, a->geometry, given.count);
  mf_geometry *some = usable ? mf_geometry_subset(context, all, usable) : NULL;
  mf_geometry_destroy(all);
  free(usable);
  return some;
}

static mf_basis basis_of(const mf_fitted_array *a) {
  if (a->geometry->method->follows_cells)
    return (mf_basis){MF_KERNEL_CUBIC, .degree = 1};
  mf_basis basis = a->choice.basis;
  basis.smoothing *= a->fitted_on->spacing / a->in_metric->spacing;
  return basis;
}

static void calibrate(mf_context *context, mf_uncertainty *u, const mf_array *encoded,
                      int component) {
  const int count = encoded->components / u->components;
  const mf_fitted_array *a = &u->field->arrays[u->array];
  mf_channel channels[2] = {0};
  double widest = 0;
  for (int k = 0; k < count && !mf_failed(context); ++k) {
    channels[k].component = count * component + k;
    mf_channel_load(context, u->geometry, &u->field->whole->given, encoded, &channels[k]);
    widest = mf_greater(widest, channels[k].scale);
  }
  for (int k = 0; k < count; ++k)
    channels[k].weight = widest > 0 ? channels[k].scale / widest : 0;
  if (!mf_failed(context))
    mf_calibrate(context,
                 &(mf_calibration){u->geometry, basis_of(a), channels, count,
                                   u->geometry->is_ordered || a->geometry->is_ordered},
                 &u->variances[component]);
  u->variances[component].unit = widest;
  mf_free_values(channels, count);
}

static bool check(mf_context *context, const mf_field *field, int array) {
  return mf_require(context, field, MF_INVALID_ARGUMENT, "The field is null.") &&
         mf_field_check(context, field, array, 0) && mf_check_not_distributed(context, field) &&
         mf_require(context, field->whole->method->has_kernel, MF_INVALID_ARGUMENT,
                    "Only the RBF methods have an uncertainty. Use Blended RBF, or turn it off.") &&
         mf_require(context, field->arrays[array].transform.kind != MF_VALUE_CATEGORY,
                    MF_INVALID_ARGUMENT, "A category has no uncertainty.");
}

mf_status mf_uncertainty_create(mf_context *context, const mf_field *field, int array,
                                mf_uncertainty **uncertainty) {
  mf_uncertainty *u = MF_BEGIN_MAKING(context, uncertainty) && check(context, field, array)
                          ? mf_allocate_zeroed(context, 1, sizeof *u)
                          : NULL;
  if (!u)
    return mf_end(context);
  const mf_fitted_array *a = &field->arrays[array];
  mf_step(context, 0, 0.2);
  *u = (mf_uncertainty){field, array, a->components, geometry_with_tree(context, field, a),
                        mf_allocate_zeroed(context, a->components, sizeof *u->variances)};
  double *owned = NULL;
  const mf_array encoded =
      mf_encode(context, &a->transform, &(mf_array){a->name, a->components, a->values},
                field->samples, &owned);
  for (int c = 0;
       u->geometry && c < a->components &&
       mf_step(context, 0.2 + 0.8 * c / a->components, 0.2 + 0.8 * (c + 1) / a->components);
       ++c)
    calibrate(context, u, &encoded, c);
  free(owned);
  if (mf_failed(context))
    mf_uncertainty_destroy(u);
  else
    *uncertainty = u;
  return mf_end(context);
}
