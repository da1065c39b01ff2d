#include "field/options.h"

#include "base/options.h"
#include "field/basis.h"

#include <math.h>

static const mf_options defaults = {.degree = -1, .scales = {1, 1, 1}};

MF_DEFINE_OPTIONS(mf_options, defaults)
MF_DEFINE_SETTER(mf_options, mf_method, method)
MF_DEFINE_SETTER(mf_options, mf_kernel, kernel)
MF_DEFINE_SETTER(mf_options, int, degree)
MF_DEFINE_SETTER(mf_options, int, neighbors)
MF_DEFINE_SETTER(mf_options, double, radius)
MF_DEFINE_SETTER(mf_options, double, shape)
MF_DEFINE_SETTER(mf_options, double, valid_distance)

void mf_options_set_axis_scales(mf_options *options, double x, double y, double z) {
  if (!options)
    return;
  options->scales[0] = x;
  options->scales[1] = y;
  options->scales[2] = z;
}

const char *mf_kernel_name(mf_kernel kernel) {
  static const char *const names[] = {
      "Automatic", "Linear",       "Thin Plate",           "Cubic",   "Quintic",
      "Gaussian",  "Multiquadric", "Inverse Multiquadric", "Wendland"};
  return (size_t)kernel < sizeof names / sizeof *names ? names[kernel] : NULL;
}

static bool check_length(mf_context *context, const char *name, double value) {
  return mf_require(context, isfinite(value) && value >= 0, MF_INVALID_ARGUMENT,
                    "The %s is %g. Use a positive number, or 0 for the default.", name, value);
}

static bool check(mf_context *context, const mf_options *o) {
  const mf_status invalid = MF_INVALID_ARGUMENT;
  for (int a = 0; a < 3; ++a)
    if (!(o->scales[a] >= 1e-100 && o->scales[a] <= 1e100))
      return mf_fail(context, invalid, "The axis scales are %g, %g, %g. Use positive numbers.",
                     o->scales[0], o->scales[1], o->scales[2]);
  return mf_require(context, mf_method_name(o->method), invalid, "There is no method number %d.",
                    (int)o->method) &&
         mf_require(context, mf_kernel_name(o->kernel), invalid, "There is no kernel number %d.",
                    (int)o->kernel) &&
         mf_require(context, o->degree >= -1 && o->degree <= MF_MAX_DEGREE, invalid,
                    "The polynomial degree is %d. Use 0 to %d, or -1 for automatic.", o->degree,
                    MF_MAX_DEGREE) &&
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
  if (!check(context, accepted))
    return false;
  const int least = mf_kernel_least_degree(accepted->kernel);
  if (accepted->degree >= 0 && accepted->degree < least) {
    mf_warn(context, "The %s kernel needs a polynomial of degree %d, which is used instead of %d.",
            mf_kernel_name(accepted->kernel), least, accepted->degree);
    accepted->degree = least;
  }
  return true;
}
