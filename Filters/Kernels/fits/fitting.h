/* What the fits of curves and of patches share: a spline of the points' offsets from a guide or a
 * plane, in the frame of their principal axes. */
#ifndef MF_FITS_FITTING_H
#define MF_FITS_FITTING_H

#include "meshless/curve_fit.h"

#include "field/field.h"
#include "surface/mesh/mesh.h"

/* In standard errors, for 95%. */
#define MF_BAND 1.96

typedef struct {
  int dimension;
  mf_options options;
  mf_vector centre, axes[3];
  mf_arena *arena;
  int64_t count;
  mf_vector *points; /* in the frame */
  double *errors;    /* for each point, its distance from the fit; NaN if it is left out */
  mf_mesh *fit, *band;
  mf_fit_report report;
} mf_fitting;

/* False after a failure. mf_end_fit must follow in any case. */
bool mf_begin_fit(mf_context *context, const mf_options *options, int dimension, int64_t count,
                  const double *points, mf_fitting *f);
/* Warns of points that the fit misses, completes the report, and hands over the meshes. */
mf_status mf_end_fit(mf_context *context, mf_fitting *f, mf_mesh **fit, mf_mesh **band);

static inline mf_vector mf_into_frame(const mf_fitting *f, mf_vector x) {
  return mf_apply(f->axes, mf_minus(x, f->centre));
}

/* Also notes its choices in the report. `weights` is null if the options have none. */
mf_field *mf_fit_offsets(mf_context *context, mf_fitting *f, int64_t count, const double *places,
                         const mf_array *offsets, const double *weights);
bool mf_evaluate_offsets(mf_context *context, const mf_field *field, int64_t count,
                         const double *places, mf_output output);

/* Takes a position and a normal in the frame. */
bool mf_add_fit_node(mf_context *context, const mf_fitting *f, mf_vector x, mf_vector normal,
                     double standard_error, mf_mesh *mesh);
/* Joins rows of points into triangles, where `valid`, if it is given, has all their corners. */
void mf_add_quads(mf_context *context, int64_t first, int64_t width, int64_t rows,
                  const unsigned char *valid, mf_mesh *mesh);

#endif
