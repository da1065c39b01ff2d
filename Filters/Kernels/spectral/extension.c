#include "meshless/spectral_extension.h"

#include "field/setup/check_options.h"
#include "field/setup/create.h"
#include "spectral/harmonic/harmonic.h"
#include "spectral/spectrum.h"

/* The array at the sites, without gaps: [site][component]. */
static double *load_array(mf_context *context, const mf_laplacian *l, const mf_array *array) {
  if (!mf_require(context, l && array && array->values && array->components > 0,
                  MF_INVALID_ARGUMENT, "This needs a surface and an array with values."))
    return NULL;
  const char *name = array->name ? array->name : "the array";
  const int64_t size = mf_size_of(l), components = array->components;
  double *all = mf_allocate(context, size * components, sizeof *all);
  int64_t most = 0;
  for (int c = 0; c < components && !mf_failed(context); ++c) {
    double *values = mf_gather_sites(context, l, array->values + c, components);
    int64_t gaps = 0;
    for (int64_t site = 0; values && site < size; ++site)
      gaps += isnan(values[site]) != 0;
    if (gaps > 0 &&
        mf_require(context, gaps < size, MF_INVALID_DATA,
                   "No point of the surface has a finite value of '%s'. Choose another array.",
                   name))
      mf_fill_harmonically(context, l, &l->stiffness, values);
    for (int64_t site = 0; values && site < size; ++site)
      all[site * components + c] = values[site];
    most = gaps > most ? gaps : most;
    free(values);
  }
  if (most > 0)
    mf_warn(context,
            "%lld points have no finite value of '%s', and are filled in from around them.",
            (long long)most, name);
  if (!mf_failed(context))
    return all;
  free(all);
  return NULL;
}

/* Overwrites one component, whose entries are `stride` apart, and adds to its variance and to the
 * part of that which is kept. */
static void project(const mf_spectrum *s, double *f, int64_t stride, double *coefficients,
                    double variances[2]) {
  const mf_laplacian *l = s->laplacian;
  const double first = f[0];
  double mean = 0;
  for (int64_t site = 0; site < mf_size_of(l); ++site)
    mean += (f[site * stride] -= first) * l->areas[site] / s->area;
  for (int64_t site = 0; site < mf_size_of(l); ++site)
    f[site * stride] -= mean;
  memset(coefficients, 0, sizeof *coefficients * (size_t)s->count);
  for (int64_t site = 0; site < mf_size_of(l); ++site) {
    const double weighted = mf_sparse_row(&l->mass, site, f, stride), *modes = mf_modes_at(s, site);
    variances[0] += weighted * f[site * stride];
    for (int j = 1; j < s->count; ++j)
      coefficients[j] += weighted * modes[j];
  }
  for (int j = 1; j < s->count; ++j)
    variances[1] += coefficients[j] * coefficients[j];
  for (int64_t site = 0; site < mf_size_of(l); ++site) {
    double sum = 0;
    for (int j = 1; j < s->count; ++j)
      sum += coefficients[j] * mf_modes_at(s, site)[j];
    f[site * stride] = first + mean + sum;
  }
}

mf_status mf_spectrum_project(mf_context *context, const mf_spectrum *s, const mf_array *array,
                              double *projected, double *kept) {
  if (!mf_begin(context) || !mf_require(context, s && projected, MF_INVALID_ARGUMENT,
                                        "The spectrum or the place for the result is null."))
    return mf_end(context);
  const mf_laplacian *l = s->laplacian;
  double *values = load_array(context, l, array), variances[2] = {0};
  double *coefficients = values ? mf_allocate(context, s->count, sizeof *coefficients) : NULL;
  for (int64_t c = 0; coefficients && c < array->components; ++c) {
    project(s, values + c, array->components, coefficients, variances);
    for (int64_t i = 0; i < l->given; ++i)
      projected[i * array->components + c] =
          l->nearest[i] < 0 ? 0 : values[(int64_t)l->nearest[i] * array->components + c];
  }
  if (kept)
    *kept = variances[0] > 0 ? fmin(1, variances[1] / variances[0]) : 1;
  free(coefficients);
  free(values);
  return mf_end(context);
}

/* With a resolution of -1 the options' own method does it. */
static void extend(mf_context *context, const mf_laplacian *l, const mf_array *array,
                   const mf_options *options, int resolution, mf_field **field) {
  mf_step(context, 0, 0.05);
  double *values = load_array(context, l, array);
  mf_vector *points = values ? mf_cloud_positions(context, &l->cloud) : NULL;
  mf_geometry *geometry =
      points && mf_step(context, 0.05, 0.2)
          ? mf_geometry_of(
                context, options, resolution < 0 ? NULL : &mf_harmonic,
                (mf_positions){.dimension = 3, .count = mf_size_of(l), .points = (double *)points})
          : NULL;
  if (geometry &&
      (resolution < 0 ||
       (mf_step(context, 0.2, 0.3) && mf_plan_harmonic(context, l, resolution, geometry))) &&
      mf_step(context, 0.3, 1))
    *field = mf_field_of(context, geometry, 1, &(mf_array){array->name, array->components, values});
  mf_geometry_destroy(geometry);
  free(points);
  free(values);
}

mf_status mf_extend_locally(mf_context *context, const mf_laplacian *l, const mf_array *array,
                            const mf_options *options, mf_field **field) {
  mf_options fixed;
  if (MF_BEGIN_MAKING(context, field) && mf_options_accept(context, options, &fixed)) {
    fixed.kernel = fixed.kernel == MF_KERNEL_AUTOMATIC ? MF_KERNEL_LINEAR : fixed.kernel;
    fixed.degree = fixed.degree < 0 ? mf_kernel_least_degree(fixed.kernel) : fixed.degree;
    fixed.shape = fixed.shape > 0 ? fixed.shape : fixed.kernel == MF_KERNEL_WENDLAND ? 4 : 1;
    fixed.coordinate_system = MF_CARTESIAN;
    extend(context, l, array, &fixed, -1, field);
  }
  return mf_end(context);
}

mf_status mf_extend_harmonically(mf_context *context, const mf_laplacian *l, const mf_array *array,
                                 int resolution, mf_field **field) {
  if (MF_BEGIN_MAKING(context, field) &&
      mf_require(context, resolution == 0 || (resolution >= 4 && resolution <= 1000),
                 MF_INVALID_ARGUMENT,
                 "The harmonic resolution is %d. Use 4 to 1000, or 0 for automatic.", resolution))
    extend(context, l, array, NULL, resolution, field);
  return mf_end(context);
}
