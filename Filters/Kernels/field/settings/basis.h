/* A basis is the set of functions that a fit combines: a kernel and a polynomial, or a method's
 * equivalent. A channel is one scalar function's values at the sites. */
#ifndef MF_FIELD_SETTINGS_BASIS_H
#define MF_FIELD_SETTINGS_BASIS_H

#include "meshless/options.h"

#include <math.h>
#include <stdbool.h>

enum {
  MF_MAX_DEGREE = 6,
  MF_MAX_TERMS = 84, /* of that degree in 3 dimensions */
  MF_MAX_SPLINE_DEGREE = 15,
  MF_MAX_CHANNELS = 16
};

typedef struct {
  mf_kernel kernel;
  int degree;
  /* The kernel's width: 0 if it has none, in sample spacings if positive, and for kriging the
   * negative of a width in the frame. */
  double shape;
  double smoothing; /* its length, in the geometry's spacings */
  int rough_levels; /* this many of the finest levels use Linear instead */

  /* Of the methods that have no kernel. */
  double cell; /* between a spline's knots, in the frame */
  /* In a window; for Local Least Squares, the centres to spread over its stencil, if above 0. */
  int neighbors;
  bool filters;  /* leaves outliers out */
  bool is_label; /* see methods/labels.c */
} mf_basis;

/* A smoothing length too small to have any effect. The basis interpolates, but is scored in the
 * same way as those that smooth, so that the scores can be compared. */
#define MF_NO_SMOOTHING 1e-30

/* The outcome of the automatic choice for an array. */
typedef struct {
  mf_basis basis;
  double error; /* RMS, as a share of the array's widest range; -1 if there are too few samples */
  int poolings; /* how often the samples are pooled: see sampling/pooling.h */
} mf_choice;

static inline bool mf_basis_equal(mf_basis a, mf_basis b) {
  return a.kernel == b.kernel && a.degree == b.degree && a.shape == b.shape &&
         a.smoothing == b.smoothing && a.neighbors == b.neighbors && a.cell == b.cell &&
         a.filters == b.filters && a.is_label == b.is_label && a.rough_levels == b.rough_levels;
}

typedef struct {
  int least_degree;   /* of the polynomial that makes its matrix positive definite */
  int power;          /* one without a width grows as the distance to this power */
  bool has_shape;     /* has a width, which must be chosen */
  bool is_rough;      /* stays well conditioned on any samples, and rings little at a jump */
  bool is_covariance; /* is positive definite, and can be used for kriging */
  bool lacks_hessian; /* at its centre */
} mf_kernel_traits;

static inline mf_kernel_traits mf_traits_of(mf_kernel kernel) {
  static const mf_kernel_traits traits[] = {
      [MF_KERNEL_LINEAR] = {0, .is_rough = true, .power = 1, .lacks_hessian = true},
      [MF_KERNEL_THIN_PLATE] = {1, .is_rough = true, .power = 2, .lacks_hessian = true},
      [MF_KERNEL_CUBIC] = {1, .is_rough = true, .power = 3},
      [MF_KERNEL_QUINTIC] = {2, .power = 5},
      [MF_KERNEL_GAUSSIAN] = {.has_shape = true},
      [MF_KERNEL_MULTIQUADRIC] = {.has_shape = true},
      [MF_KERNEL_INVERSE_MULTIQUADRIC] = {.has_shape = true},
      [MF_KERNEL_WENDLAND] = {.has_shape = true},
      [MF_KERNEL_EXPONENTIAL] = {.lacks_hessian = true, .has_shape = true, .is_covariance = true},
      [MF_KERNEL_MATERN] = {.has_shape = true, .is_covariance = true}};
  return traits[kernel];
}

static inline bool mf_kernel_has_shape(mf_kernel kernel) { return mf_traits_of(kernel).has_shape; }
static inline int mf_kernel_least_degree(mf_kernel kernel) {
  return mf_traits_of(kernel).least_degree;
}

/* The number of monomials of at most this degree. */
static inline int mf_term_count(int rank, int degree) {
  int count = 1;
  for (int a = 1; a <= rank; ++a)
    count = count * (degree + a) / a;
  return count;
}

/* The scale on which trials measure errors. With a power of 0 it is the channel's own. Otherwise it
 * is (value / peak)^power, of the array's values. */
typedef struct {
  double power, peak;
  bool is_logarithmic; /* the channel holds logarithms */
} mf_measure;

/* One component of one array. It is fitted as (value - offset) / scale, which has mean 0 and
 * range 1, so that every tolerance is a share of the range. */
typedef struct {
  int array, component;
  double offset, scale;
  double weight; /* of its errors: scale / the largest scale in the array */
  double lowest; /* the least of `values`, after scaling */
  /* The minimum and maximum before scaling, and how many sites have each. */
  double range[2], extreme_counts[2];
  double *values;  /* for each site */
  double trend[3]; /* the least-squares slope over all sites */
  /* Optional, for each site: a trial replaces a NaN here by the site's value less its
   * prediction. */
  double *residuals;
  /* Set while a model is loaded: its stored coefficients. No system is solved if they reproduce the
   * values. */
  const double *solution;
  int64_t solution_size;
  mf_measure measure;
  bool is_label; /* is not scaled, and a site with several samples takes their minimum */
  /* The lower and upper bound and their bands, in the units of `range`: see values/bounds.h. */
  bool is_bounded;
  double bounds[2], bands[2];
} mf_channel;

static inline double mf_bound_of(const mf_channel *channel, int side) {
  return (channel->bounds[side] - channel->offset) / channel->scale;
}

/* `residual` is a site's value less its prediction. */
static inline double mf_error_of(const mf_channel *channel, int64_t site, double residual) {
  const mf_measure m = channel->measure;
  if (m.power == 0)
    return channel->weight * residual;
  const double value = channel->offset + channel->scale * channel->values[site],
               predicted = value - channel->scale * residual;
  return m.is_logarithmic
             ? pow(exp(value) / m.peak, m.power) - pow(fmin(exp(predicted) / m.peak, 4), m.power)
             : pow(fmax(value, 0) / m.peak, m.power) - pow(fmax(predicted, 0) / m.peak, m.power);
}

static inline bool mf_is_wanted(const mf_channel *channel, int64_t site) {
  return !channel->residuals || isnan(channel->residuals[site]);
}

static inline void mf_note_residual(const mf_channel *channel, int64_t site, double residual) {
  if (channel->residuals && isnan(channel->residuals[site]))
    channel->residuals[site] = residual;
}

#endif
