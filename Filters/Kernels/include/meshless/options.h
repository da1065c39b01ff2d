/* The settings of a fit. Every default is automatic. Values are checked when they are used. */
#ifndef MESHLESS_OPTIONS_H
#define MESHLESS_OPTIONS_H

#include "meshless/context.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mf_method {
  MF_METHOD_BLENDED_RBF = 0,
  MF_METHOD_LOCAL_RBF = 1,
  MF_METHOD_LOCAL_LEAST_SQUARES = 2,
  MF_METHOD_GLOBAL_RBF = 3,
  MF_METHOD_MOVING_LEAST_SQUARES = 4,
  MF_METHOD_WEIGHTED_AVERAGE = 5,
  MF_METHOD_SPLINE_QUASI_INTERPOLANT = 6
} mf_method;

/* The most samples of Global RBF, whose matrix then takes 1.8 GB. */
enum { MF_GLOBAL_LIMIT = 15000 };

typedef enum mf_smoothing {
  MF_SMOOTHING_OFF = 0,
  MF_SMOOTHING_AUTOMATIC = 1,
  MF_SMOOTHING_MANUAL = 2
} mf_smoothing;

/* Whether Blended RBF with the automatic kernel may choose the metric in which it takes distances.
 */
typedef enum mf_anisotropy { MF_ANISOTROPY_AUTOMATIC = 0, MF_ANISOTROPY_OFF = 1 } mf_anisotropy;

/* Of a spline's windows. Weighted Average takes the Gaussian, its default, or the inverse distance.
 */
typedef enum mf_window_weights {
  MF_WINDOW_AUTOMATIC = 0, /* the nearest, or with a radius the characteristic function */
  MF_WINDOW_NEAREST = 1,
  MF_WINDOW_CHARACTERISTIC = 2,
  MF_WINDOW_GAUSSIAN = 3,
  MF_WINDOW_EXPONENTIAL = 4,
  MF_WINDOW_INVERSE_DISTANCE = 5,
  MF_WINDOW_SHEPARD = 6 /* of Weighted Average alone: 1 / r^2 for the nearest, with no taper */
} mf_window_weights;

typedef enum mf_outlier_filter {
  MF_OUTLIER_FILTER_AUTOMATIC = 0,
  MF_OUTLIER_FILTER_OFF = 1,
  MF_OUTLIER_FILTER_ON = 2
} mf_outlier_filter;

/* r is the distance, and s the distance divided by the kernel's width. */
typedef enum mf_kernel {
  MF_KERNEL_AUTOMATIC = 0,
  MF_KERNEL_LINEAR = 1,               /* -r */
  MF_KERNEL_THIN_PLATE = 2,           /* r^2 log r */
  MF_KERNEL_CUBIC = 3,                /* r^3 */
  MF_KERNEL_QUINTIC = 4,              /* -r^5 */
  MF_KERNEL_GAUSSIAN = 5,             /* exp(-s^2) */
  MF_KERNEL_MULTIQUADRIC = 6,         /* -sqrt(1 + s^2) */
  MF_KERNEL_INVERSE_MULTIQUADRIC = 7, /* 1 / sqrt(1 + s^2) */
  MF_KERNEL_WENDLAND = 8,             /* (1 - s)^4 (4 s + 1) for s < 1 */
  MF_KERNEL_EXPONENTIAL = 9,          /* exp(-s) */
  MF_KERNEL_MATERN = 10               /* (1 + s) exp(-s) */
} mf_kernel;

typedef struct mf_options mf_options;

/* Returns null when memory is short. */
MF_API mf_options *mf_options_create(void);
MF_API void mf_options_destroy(mf_options *options);

MF_API void mf_options_set_method(mf_options *options, mf_method method);
MF_API void mf_options_set_kernel(mf_options *options, mf_kernel kernel);
/* Nonzero limits the automatic kernel to those with continuous second derivatives. */
MF_API void mf_options_set_needs_hessian(mf_options *options, int needs_hessian);
/* 0 to 6 (Moving Least Squares: 4; splines: 15), or -1 for automatic. A degree below the kernel's
 * least is raised, with a warning. */
MF_API void mf_options_set_degree(mf_options *options, int degree);
/* The samples in each local system: 1 to 1000, or 0 for automatic. */
MF_API void mf_options_set_neighbors(mf_options *options, int neighbors);
/* Not for Blended and Global RBF: take the samples within this distance instead of the nearest. 0
 * is off. */
MF_API void mf_options_set_radius(mf_options *options, double radius);
/* The width of a kernel that has one, in local sample spacings. 0 is automatic. */
MF_API void mf_options_set_shape(mf_options *options, double shape);
/* Coordinates are multiplied by these before distances are taken. */
MF_API void mf_options_set_axis_scales(mf_options *options, double x, double y, double z);
/* Scales other than 1 come first. */
MF_API void mf_options_set_anisotropy(mf_options *options, mf_anisotropy anisotropy);
/* A point is valid within this distance of a sample. With 0 it is valid in the samples' footprint.
 */
MF_API void mf_options_set_valid_distance(mf_options *options, double distance);
/* Turns the axes that are scaled: by these degrees about y, then x, then z, as VTK turns an actor.
 */
MF_API void mf_options_set_axis_rotation(mf_options *options, double x, double y, double z);
/* Nonzero fits over the plane that best fits the samples, and ignores their distance from it. */
MF_API void mf_options_set_regression_plane(mf_options *options, int regression_plane);

/* For Blended, Local and Global RBF. The manual length is in sample spacings, and 1 by default. */
MF_API void mf_options_set_smoothing(mf_options *options, mf_smoothing smoothing);
MF_API void mf_options_set_smoothing_length(mf_options *options, double smoothing_length);
/* One for each sample, in proportion to 1 / its variance. One of 0 or NaN leaves its sample out.
 * They are read when the geometry is created, and must live until then. Null is none. */
MF_API void mf_options_set_weights(mf_options *options, int64_t count, const double *weights);

MF_API void mf_options_set_window_weights(mf_options *options, mf_window_weights window_weights);
/* The splines along x, y and z; 0 is automatic. */
MF_API void mf_options_set_splines(mf_options *options, int x, int y, int z);
/* Up to 1024 inner knots along one axis, which are copied, instead of even ones. */
MF_API void mf_options_set_knots(mf_options *options, int axis, int count, const double *knots);
/* Whether a spline's windows leave out what is 1.5 interquartile ranges beyond their quartiles. */
MF_API void mf_options_set_outlier_filter(mf_options *options, mf_outlier_filter outlier_filter);
/* The samples' standard deviation, for a spline's standard errors. 0 estimates it. */
MF_API void mf_options_set_noise(mf_options *options, double noise);

/* A key for a cache of fits: a 64-bit hash of every setting but the weights. It holds within one
 * run of a program. */
MF_API uint64_t mf_options_hash(const mf_options *options);

/* Names such as "Blended RBF" and "Thin Plate"; null for a value that is none of the above. */
MF_API const char *mf_method_name(mf_method method);
MF_API const char *mf_kernel_name(mf_kernel kernel);
/* Nonzero for the methods that are built from a kernel. */
MF_API int mf_method_has_kernel(mf_method method);

#ifdef __cplusplus
}
#endif
#endif
