#include "field/options.h"

#include "base/options.h"
#include "field/methods/method.h"

#include <math.h>
#include <string.h>

static const mf_options defaults = {.degree = -1,
                                    .scales = {1, 1, 1},
                                    .smoothing_length = 1,
                                    .manual_bounds = {0, 1},
                                    .metric.map.at = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

MF_DEFINE_OPTIONS(mf_options, defaults)
MF_DEFINE_SETTER(mf_options, mf_method, method)
MF_DEFINE_SETTER(mf_options, mf_kernel, kernel)
MF_DEFINE_SETTER(mf_options, int, needs_hessian)
MF_DEFINE_SETTER(mf_options, int, degree)
MF_DEFINE_SETTER(mf_options, int, neighbors)
MF_DEFINE_SETTER(mf_options, double, radius)
MF_DEFINE_SETTER(mf_options, double, shape)
MF_DEFINE_SETTER(mf_options, double, valid_distance)
MF_DEFINE_SETTER(mf_options, mf_anisotropy, anisotropy)
MF_DEFINE_SETTER(mf_options, int, regression_plane)
MF_DEFINE_SETTER(mf_options, mf_smoothing, smoothing)
MF_DEFINE_SETTER(mf_options, double, smoothing_length)
MF_DEFINE_SETTER(mf_options, mf_window_weights, window_weights)
MF_DEFINE_SETTER(mf_options, mf_outlier_filter, outlier_filter)
MF_DEFINE_SETTER(mf_options, double, noise)
MF_DEFINE_SETTER(mf_options, mf_value_bounds, value_bounds)
MF_DEFINE_SETTER(mf_options, mf_value_scale, value_scale)
MF_DEFINE_SETTER(mf_options, mf_coordinate_system, coordinate_system)

void mf_options_set_manual_bounds(mf_options *options, double lowest, double highest) {
  if (options)
    options->manual_bounds[0] = lowest, options->manual_bounds[1] = highest;
}

void mf_options_set_axis_scales(mf_options *options, double x, double y, double z) {
  if (options)
    memcpy(options->scales, (double[3]){x, y, z}, sizeof options->scales);
}

void mf_options_set_axis_rotation(mf_options *options, double x, double y, double z) {
  if (options)
    memcpy(options->rotation, (double[3]){x, y, z}, sizeof options->rotation);
}

void mf_options_set_splines(mf_options *options, int x, int y, int z) {
  if (options)
    memcpy(options->splines, (int[3]){x, y, z}, sizeof options->splines);
}

void mf_options_set_weights(mf_options *options, int64_t count, const double *weights) {
  if (options)
    options->weight_count = count, options->weights = weights;
}

void mf_options_set_knots(mf_options *options, int axis, int count, const double *knots) {
  if (!options || axis < 0 || axis > 2)
    return;
  options->knot_counts[axis] = knots ? count : 0;
  if (knots && count > 0 && count <= MF_MAX_KNOTS)
    memcpy(options->knots[axis], knots, sizeof *knots * (size_t)count);
}

/* Of the bytes, so that a new setting cannot be forgotten (Fowler, Noll and Vo's FNV-1a). */
uint64_t mf_options_hash(const mf_options *options) {
  mf_options plain;
  memcpy(&plain, options ? options : &defaults, sizeof plain);
  plain.weights = NULL, plain.weight_count = 0;
  uint64_t hash = 0xCBF29CE484222325ULL;
  for (size_t i = 0; i < sizeof plain; ++i)
    hash = (hash ^ ((const unsigned char *)&plain)[i]) * 0x100000001B3ULL;
  return hash;
}

void mf_options_metric(const mf_options *o, double rows[3][3]) {
  for (int a = 0; a < 3; ++a) {
    double *axis = memcpy(rows[a], (double[3]){a == 0, a == 1, a == 2}, sizeof rows[a]);
    for (int turn = 0; turn < 3; ++turn) {
      const int about = (int[]){1, 0, 2}[turn], p = (about + 1) % 3, q = (about + 2) % 3;
      const double angle = o->rotation[about] * M_PI / 180, old = axis[p];
      axis[p] = cos(angle) * old - sin(angle) * axis[q],
      axis[q] = sin(angle) * old + cos(angle) * axis[q];
    }
    for (int b = 0; b < 3; ++b)
      axis[b] *= o->scales[a];
  }
}

const char *mf_kernel_name(mf_kernel kernel) {
  static const char *const names[] = {
      "Automatic", "Linear",      "Thin Plate",   "Cubic",
      "Quintic",   "Gaussian",    "Multiquadric", "Inverse Multiquadric",
      "Wendland",  "Exponential", "Matern"};
  return (size_t)kernel < sizeof names / sizeof *names ? names[kernel] : NULL;
}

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
  *accepted = given ? *given : defaults;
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
