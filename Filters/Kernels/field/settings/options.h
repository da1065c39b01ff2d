/* The members of mf_options. */
#ifndef MF_FIELD_SETTINGS_OPTIONS_H
#define MF_FIELD_SETTINGS_OPTIONS_H

#include "meshless/values.h"

#include "base/algebra/matrix.h"
#include "base/context.h"
#include "field/settings/basis.h"
#include "field/settings/tuning.h"

enum { MF_MAX_NEIGHBORS = 1000, MF_MAX_KNOTS = 1024 };

/* The metric that is chosen for an array, on top of the axis scales that the user gives. */
typedef struct {
  mf_matrix map;     /* acts on the frame that the samples have without it */
  double step_limit; /* above 0, patches on a stretched grid have their own: see local_metric.h */
} mf_metric;

static inline mf_metric mf_plain_metric(void) { return (mf_metric){mf_identity(), 0}; }

static inline bool mf_metric_equal(mf_metric p, mf_metric q) {
  return mf_matrix_equal(&p.map, &q.map) && p.step_limit == q.step_limit;
}

struct mf_options {
  mf_method method;
  mf_kernel kernel;
  int degree, neighbors;
  double radius, shape, valid_distance;
  double scales[3], rotation[3];
  mf_anisotropy anisotropy;
  int regression_plane;
  mf_smoothing smoothing;
  double smoothing_length;
  int64_t weight_count;
  const double *weights;
  mf_window_weights window_weights;
  mf_outlier_filter outlier_filter;
  double noise;
  int splines[3], knot_counts[3];
  double knots[3][MF_MAX_KNOTS];

  mf_value_bounds value_bounds;
  double manual_bounds[2];
  mf_value_scale value_scale;
  mf_coordinate_system coordinate_system;
  int needs_hessian; /* bears on the automatic choices alone, so a model does not record it */

  /* Set by the library itself. */
  mf_tuning tuning;
  mf_metric metric;
  bool fixes_ends;  /* a spline of one variable passes through its first and last sample */
  int least_window; /* in samples, of a spline whose window is automatic */
  bool scores_all;  /* the trials leave out every sample, isolated ones too */
};

extern const mf_options mf_default_options;

static inline bool mf_may_choose_kernel(const mf_options *options, mf_kernel kernel) {
  return !options->needs_hessian || !mf_traits_of(kernel).lacks_hessian;
}

/* The rows of the map that takes an offset to where distances are taken. */
void mf_options_metric(const mf_options *options, double rows[3][3]);

#endif
