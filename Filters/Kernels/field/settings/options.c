#include "field/settings/options.h"

#include "base/options.h"

#include <math.h>
#include <string.h>

const mf_options mf_default_options = {.degree = -1,
                                       .scales = {1, 1, 1},
                                       .smoothing_length = 1,
                                       .manual_bounds = {0, 1},
                                       .metric.map.at = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

MF_DEFINE_OPTIONS(mf_options, mf_default_options)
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
  memcpy(&plain, options ? options : &mf_default_options, sizeof plain);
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
