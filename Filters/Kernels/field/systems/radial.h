/* A kernel as one system uses it, in coordinates that put the system's samples in the unit ball. */
#ifndef MF_FIELD_SYSTEMS_RADIAL_H
#define MF_FIELD_SYSTEMS_RADIAL_H

#include "field/settings/basis.h"
#include "search/box.h"

#include <math.h>

/* Where the samples do not determine the polynomials that a polyharmonic kernel needs, it is
 * `completed` with even powers of r, which make it positive definite on the unit ball given only
 * the constant. With those polynomials present they would change nothing. */
typedef struct {
  unsigned char kernel;
  bool completed;
  bool limited; /* see blended/limiter.h */
} mf_kernel_form;

typedef struct {
  mf_kernel kernel;
  double r2, r4;    /* the completion: + r4 r^4 - r2 r^2 */
  double sharpness; /* 1 / width^2 */
} mf_radial;

/* 1 / width^2 for `count` samples that fill a unit ball. */
static inline double mf_sharpness(double shape, int rank, int count) {
  if (shape <= 0 || rank == 0)
    return 1;
  const double width = shape * pow(mf_ball_volume(rank) / count, 1.0 / rank);
  return 1 / (width * width);
}

static inline mf_radial mf_radial_of(mf_kernel_form form, double shape, int rank, int count) {
  mf_radial radial = {(mf_kernel)form.kernel, 0, 0, mf_sharpness(shape, rank, count)};
  if (form.completed && form.kernel == MF_KERNEL_THIN_PLATE)
    radial.r2 = 1.5;
  if (form.completed && form.kernel == MF_KERNEL_CUBIC)
    radial.r2 = 4.5;
  if (form.completed && form.kernel == MF_KERNEL_QUINTIC)
    radial.r2 = 60, radial.r4 = 6;
  return radial;
}

#endif
