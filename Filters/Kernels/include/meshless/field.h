/* A smooth function fitted to samples, with exact first and second derivatives. */
#ifndef MESHLESS_FIELD_H
#define MESHLESS_FIELD_H

#include "meshless/geometry.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Immutable: any number of threads may evaluate one, each with its own context. */
typedef struct mf_field mf_field;

/* `components` values for each sample of the geometry. A sample with a component that is not
 * finite is skipped for this array alone. The name is for messages, and may be null. */
typedef struct mf_array {
  const char *name;
  int components;
  const double *values;
} mf_array;

/* Where one array's results go. What is null is not computed. With c components in d dimensions: */
typedef struct mf_output {
  double *values;          /* [point][c] */
  double *gradients;       /* [point][c][d] */
  double *hessians;        /* [point][c][d][d] */
  unsigned char *valid;    /* [point]: 1 in the samples' footprint, 0 where it extrapolates */
  double *standard_errors; /* [point][c]: only of Spline Quasi Interpolant */
} mf_output;

/* How distances are taken for an array. */
typedef enum mf_metric_kind {
  MF_METRIC_PLAIN = 0,
  MF_METRIC_GIVEN = 1,       /* by the options' axis scales */
  MF_METRIC_GRID_STEPS = 2,  /* the samples are the nodes of a grid */
  MF_METRIC_WHOLE_FIELD = 3, /* one linear metric was chosen */
  MF_METRIC_PER_PATCH = 4,   /* patches follow stretched or curved sampling */
  MF_METRIC_CELLS = 5        /* the field is built on the cells of a mesh */
} mf_metric_kind;

/* Each array gets its own automatic choices, and the same result as if it were fitted alone.
 * Arrays that choose alike share their factors and kernel evaluations. */
MF_API mf_status mf_field_fit(mf_context *context, const mf_geometry *geometry, int array_count,
                              const mf_array *arrays, mf_field **field);
MF_API void mf_field_destroy(mf_field *field);

/* `points` has the geometry's dimension, and `outputs` one entry for each array. */
MF_API mf_status mf_field_evaluate(mf_context *context, const mf_field *field, int64_t count,
                                   const double *points, const mf_output *outputs);
/* A field of fewer than 3 dimensions reads the first coordinates of each node. */
MF_API mf_status mf_field_evaluate_grid(mf_context *context, const mf_field *field,
                                        const mf_grid *grid, const mf_output *outputs);

/* The same with the nodes numbered from `first` on, instead of from 0. The pieces of a grid then
 * get the very bits that the whole gets. */
MF_API mf_status mf_field_evaluate_subgrid(mf_context *context, const mf_field *field,
                                           const mf_grid *grid, const int64_t first[3],
                                           const mf_output *outputs);

/* Call after that, with the same outputs. It replaces the values and derivatives of numbers by
 * their means under a tent that reaches to the next nodes, along those of the smoothed axes whose
 * step is longer than the samples' spacing. Only valid places count. Not for a field that ranks
 * share. */
MF_API mf_status mf_field_antialias_subgrid(mf_context *context, const mf_field *field,
                                            const mf_grid *grid, const int64_t first[3],
                                            const int is_smoothed[3], const mf_output *outputs);

/* For the two local methods: the sum of the sizes of the samples' weights at each point. A change
 * of the samples by up to e changes the value by at most that times e. */
MF_API mf_status mf_field_stability(mf_context *context, const mf_field *field, int array,
                                    int64_t count, const double *points, double *bounds);

/* The least and the greatest value of one component at the samples. */
MF_API mf_status mf_field_range(mf_context *context, const mf_field *field, int array,
                                int component, double range[2]);

/* What the fit used and found for one array, which must exist. */
MF_API mf_kernel mf_field_kernel(const mf_field *field, int array);
MF_API int mf_field_degree(const mf_field *field, int array);
MF_API int mf_field_neighbors(const mf_field *field, int array);
/* The kernel's width in sample spacings; 0 if it has none. */
MF_API double mf_field_shape(const mf_field *field, int array);
/* In sample spacings; 0 if it does not smooth. */
MF_API double mf_field_smoothing_length(const mf_field *field, int array);
/* The number of splines along one axis of the samples' own line, plane or space; 0 for other
 * methods. */
MF_API int mf_field_splines(const mf_field *field, int array, int axis);
MF_API int mf_field_filters_outliers(const mf_field *field, int array);
MF_API mf_metric_kind mf_field_metric(const mf_field *field, int array);
/* The metric of the whole field, as mf_options_set_axis_scales and _rotation would take it. */
MF_API void mf_field_metric_axes(const mf_field *field, int array, double scales[3],
                                 double rotation[3]);
/* "Plain", "Given", "Grid Steps", "Whole Field", "Per Patch" or "Cells"; null for any other value.
 */
MF_API const char *mf_metric_name(mf_metric_kind kind);
/* The RMS error at samples left out: one at a time; among uneven samples, with those that are
 * nearer to it than a typical valid point is to any; on a grid, all but every second node. -1 if
 * there are too few to leave one out. */
MF_API double mf_field_estimated_error(const mf_field *field, int array);
/* Each sample is either used, or skipped as not finite, or merged into a used one. */
MF_API int64_t mf_field_used_count(const mf_field *field, int array);
MF_API int64_t mf_field_skipped_count(const mf_field *field, int array);
MF_API int64_t mf_field_merged_count(const mf_field *field, int array);

#ifdef __cplusplus
}
#endif
#endif
