/* A spline through unordered noisy points: along a curve that does not cross itself, or on a patch
 * that does not fold over its plane. */
#ifndef MESHLESS_CURVE_FIT_H
#define MESHLESS_CURVE_FIT_H

#include "meshless/mesh.h"
#include "meshless/options.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Both take the options of Spline Quasi Interpolant, whose axes are the principal ones, the longest
 * first. They make two meshes: the fit, with its standard errors as the levels, and the triangles
 * that lie 1.96 of those to either side. */

/* It is closed if the points are. With `fixes_ends` it is open, and runs from one of the two `ends`
 * to the other or, if those are null, between the outermost points. */
MF_API mf_status mf_fit_curve(mf_context *context, const mf_options *options, int64_t count,
                              const double *points, int fixes_ends, const double ends[6],
                              mf_mesh **curve, mf_mesh **band);
MF_API mf_status mf_fit_patch(mf_context *context, const mf_options *options, int64_t count,
                              const double *points, mf_mesh **patch, mf_mesh **band);

/* Later versions may add members at the end. */
typedef struct mf_fit_report {
  double rms_error,
      largest_error; /* of the points' distances; for a patch, along its plane's normal */
  int64_t used;
  int degree, neighbors, splines[2], filters_outliers;
  int is_curved; /* the spline runs along a guide curve, and not along the principal axis */
  int is_closed;
} mf_fit_report;

/* Of the first mesh of a fit, with which it lives. Null for any other. */
MF_API const mf_fit_report *mf_fit_report_of(const mf_mesh *fit);

#ifdef __cplusplus
}
#endif
#endif
