/* The settings of a fit. Every default is automatic. Values are checked when they are used. */
#ifndef MESHLESS_OPTIONS_H
#define MESHLESS_OPTIONS_H

#include "meshless/context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mf_method {
  MF_METHOD_BLENDED_RBF = 0,
  MF_METHOD_LOCAL_RBF = 1,
  MF_METHOD_LOCAL_LEAST_SQUARES = 2
} mf_method;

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
  MF_KERNEL_WENDLAND = 8              /* (1 - s)^4 (4 s + 1) for s < 1 */
} mf_kernel;

typedef struct mf_options mf_options;

/* Returns null when memory is short. */
MF_API mf_options *mf_options_create(void);
MF_API void mf_options_destroy(mf_options *options);

MF_API void mf_options_set_method(mf_options *options, mf_method method);
MF_API void mf_options_set_kernel(mf_options *options, mf_kernel kernel);
/* 0 to 6, or -1 for automatic. A degree below the kernel's least is raised, with a warning. */
MF_API void mf_options_set_degree(mf_options *options, int degree);
/* The samples in each local system: 1 to 1000, or 0 for automatic. */
MF_API void mf_options_set_neighbors(mf_options *options, int neighbors);
/* Local methods only: take the samples within this distance instead of the nearest. 0 is off. */
MF_API void mf_options_set_radius(mf_options *options, double radius);
/* The width of a kernel that has one, in local sample spacings. 0 is automatic. */
MF_API void mf_options_set_shape(mf_options *options, double shape);
/* Coordinates are multiplied by these before distances are taken. */
MF_API void mf_options_set_axis_scales(mf_options *options, double x, double y, double z);
/* A point is valid within this distance of a sample. 0 follows the local spacing. */
MF_API void mf_options_set_valid_distance(mf_options *options, double distance);

/* Names such as "Blended RBF" and "Thin Plate"; null for a value that is none of the above. */
MF_API const char *mf_method_name(mf_method method);
MF_API const char *mf_kernel_name(mf_kernel kernel);

#ifdef __cplusplus
}
#endif
#endif
