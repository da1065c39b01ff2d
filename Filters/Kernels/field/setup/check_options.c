#include "field/setup/check_options.h"

#include "field/methods/list.h"

#include <math.h>

static bool check_length(mf_context *context, const char *name, double value) {
  return mf_require(context, isfinite(value) && value >= 0, MF_INVALID_ARGUMENT,
                    "The %s is %g. Use a positive number, or 0 for the default.", name, value);
}

static bool check_for_noise(mf_context *context, const mf_options *o) {
  const mf_status invalid = MF_INVALID_ARGUMENT;
  for (int a = 0; a < 3; ++a)
    if (!mf_require(context, o->splines[a] >= 0 && o->splines[a] <= 1000000, invalid,
                    "The number of splines is %d. Use up to a million, or 0 for automatic.",
                    o->splines[a]) ||
        !mf_require(context, o->knot_counts[a] >= 0 && o->knot_counts[a] <= MF_MAX_KNOTS, invalid,
                    "There are %d knots along an axis, and the limit is %d.", o->knot_counts[a],
                    MF_MAX_KNOTS))
      return false;
  return mf_require(context,
                    (unsigned)o->smoothing <= MF_SMOOTHING_MANUAL &&
                        (unsigned)o->window_weights <= MF_WINDOW_SHEPARD &&
                        (unsigned)o->outlier_filter <= MF_OUTLIER_FILTER_ON,
                    invalid,
                    "The smoothing, the window weights or the outlier filter is none of the known "
                    "ones.") &&
         mf_require(context, o->smoothing_length >= 0 && o->smoothing_length <= 1e6, invalid,
                    "The smoothing length is %g. Use 0 to a million spacings.",
                    o->smoothing_length) &&
         check_length(context, "noise level", o->noise);
}

static bool check_for_values(mf_context *context, const mf_options *o) {
  return mf_require(context,
                    (unsigned)o->value_bounds <= MF_BOUNDS_MANUAL &&
                        (unsigned)o->value_scale <= MF_SCALE_LOGARITHMIC &&
                        (unsigned)o->coordinate_system <= MF_LONGITUDE_LATITUDE,
                    MF_INVALID_ARGUMENT,
                    "The value bounds, the value scale or the coordinate system is none of the "
                    "known ones.") &&
         mf_require(context,
                    o->value_bounds != MF_BOUNDS_MANUAL ||
                        o->manual_bounds[0] < o->manual_bounds[1],
                    MF_INVALID_ARGUMENT,
                    "The manual bounds are %g and %g. Give a lower one and then a higher one.",
                    o->manual_bounds[0], o->manual_bounds[1]);
}

static bool check(mf_context *context, const mf_options *o) {
  const mf_status invalid = MF_INVALID_ARGUMENT;
  for (int a = 0; a < 3; ++a)
    if (!(o->scales[a] >= 1e-100 && o->scales[a] <= 1e100))
      return mf_fail(context, invalid, "The axis scales are %g, %g, %g. Use positive numbers.",
                     o->scales[0], o->scales[1], o->scales[2]);
  const mf_method_table *method = mf_method_table_of(o->method);
  if (!method)
    return mf_fail(context, invalid, "There is no method number %d.", (int)o->method);
  return mf_require(context, isfinite(o->rotation[0] + o->rotation[1] + o->rotation[2]), invalid,
                    "The axis rotation is not finite. Use angles in degrees.") &&
         mf_require(context, (unsigned)o->anisotropy <= MF_ANISOTROPY_OFF, invalid,
                    "There is no anisotropy number %d.", (int)o->anisotropy) &&
         check_for_noise(context, o) && check_for_values(context, o) &&
         mf_require(context, mf_kernel_name(o->kernel), invalid, "There is no kernel number %d.",
                    (int)o->kernel) &&
         mf_require(context, o->degree >= -1 && o->degree <= method->max_degree, invalid,
                    "The polynomial degree is %d. Use 0 to %d, or -1 for automatic.", o->degree,
                    method->max_degree) &&
         mf_require(context, o->neighbors >= 0 && o->neighbors <= MF_MAX_NEIGHBORS, invalid,
                    "The number of neighbors is %d. Use 1 to %d, or 0 for automatic.", o->neighbors,
                    MF_MAX_NEIGHBORS) &&
         mf_require(context, o->shape == 0 || (o->shape >= 1e-3 && o->shape <= 1e12), invalid,
                    "The shape parameter is %g. Use 0.001 to 1e12 spacings, or 0 for automatic.",
                    o->shape) &&
         check_length(context, "radius", o->radius) &&
         check_length(context, "valid distance", o->valid_distance);
}

bool mf_options_accept(mf_context *context, const mf_options *given, mf_options *accepted) {
  *accepted = given ? *given : mf_default_options;
  if (accepted->tuning.growth == 0) /* unless a model has set it */
    accepted->tuning = mf_default_tuning;
  if (!check(context, accepted))
    return false;
  const mf_method_table *method = mf_method_table_of(accepted->method);
  if (!method->has_kernel)
    accepted->kernel = MF_KERNEL_AUTOMATIC;
  if (!method->can_smooth ||
      (accepted->smoothing == MF_SMOOTHING_MANUAL && accepted->smoothing_length == 0))
    accepted->smoothing = MF_SMOOTHING_OFF;
  const int least = mf_kernel_least_degree(accepted->kernel);
  if (accepted->degree >= 0 && accepted->degree < least) {
    mf_warn(context, "The %s kernel needs a polynomial of degree %d, which is used instead of %d.",
            mf_kernel_name(accepted->kernel), least, accepted->degree);
    accepted->degree = least;
  }
  return true;
}
