/* A smooth function on a mesh with chosen minima, saddles and maxima. */
#ifndef MESHLESS_FIELD_DESIGN_H
#define MESHLESS_FIELD_DESIGN_H

#include "meshless/critical_points.h"

#ifdef __cplusplus
extern "C" {
#endif

/* All but least squares meet the constraints exactly. The last three are sums of kernels. */
typedef enum mf_design_method {
  MF_DESIGN_HARMONIC = 0,
  MF_DESIGN_BIHARMONIC = 1,
  MF_DESIGN_LEAST_SQUARES = 2,
  MF_DESIGN_GAUSSIAN = 3,
  MF_DESIGN_CUBIC = 4,
  MF_DESIGN_HARMONIC_KERNEL = 5 /* 1 / r, from centres off the surface */
} mf_design_method;

typedef struct mf_design_options mf_design_options;

/* Returns null when memory is short. */
MF_API mf_design_options *mf_design_options_create(void);
MF_API void mf_design_options_destroy(mf_design_options *options);
MF_API void mf_design_options_set_method(mf_design_options *options, mf_design_method method);
/* For least squares, the weight of the constraints on a mesh with a diagonal of 1. The default, 0,
 * takes the corner of the L-curve. */
MF_API void mf_design_options_set_epsilon(mf_design_options *options, double epsilon);
/* Nonzero, the default, leaves a design from picks with no more critical points than Euler's
 * formula forces, if the mesh has room for that. 0 gives each method's plain solution. */
MF_API void mf_design_options_set_remove_extra_points(mf_design_options *options,
                                                      int remove_extra_points);
/* For a template, as mf_topology_options_set_threshold. */
MF_API void mf_design_options_set_threshold(mf_design_options *options, double threshold);

typedef struct mf_pick {
  int64_t point;
  mf_critical_type type; /* MF_MINIMUM, MF_SADDLE_1 or MF_MAXIMUM */
  int order;             /* a saddle's multiplicity, 1 to 16 */
} mf_pick;

typedef struct mf_design mf_design;

/* Maxima get the value 1 and minima 0. With no picks it keeps the persistent critical points of
 * `template_values`, which has one for each point, and their values. `options` may be null. */
MF_API mf_status mf_design_field(mf_context *context, const mf_design_options *options,
                                 int64_t point_count, const double *points, int64_t triangle_count,
                                 const int64_t *triangles, int64_t pick_count, const mf_pick *picks,
                                 const double *template_values, mf_design **design);
MF_API void mf_design_destroy(mf_design *design);

/* The given points and triangles, and those that a saddle with too few neighbours needed. The
 * levels are the function. */
MF_API const mf_mesh *mf_design_mesh(const mf_design *design);
/* Each added point is the middle of two earlier ones. */
MF_API const int64_t *mf_design_parents(const mf_design *design);
MF_API double mf_design_epsilon(const mf_design *design);
/* All the critical vertices of the function, and whether one was asked for or is forced. */
MF_API const mf_critical_points *mf_design_critical_points(const mf_design *design);
MF_API int mf_design_is_requested(const mf_design *design, int64_t index);

#ifdef __cplusplus
}
#endif
#endif
