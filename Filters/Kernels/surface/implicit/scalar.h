/* One component of a field, as an implicit function of the caller's coordinates. */
#ifndef MF_SURFACE_IMPLICIT_SCALAR_H
#define MF_SURFACE_IMPLICIT_SCALAR_H

#include "field/field.h"
#include "surface/implicit/implicit.h"

typedef struct {
  const mf_field *field;
  int array, component; /* of a category, the number of a class */
  int batch;            /* the most points in one call, up to MF_IMPLICIT_BATCH */
  bool is_embedded;     /* positions are those to which the field's globe takes places */
  bool keeps_logarithm;
  /* For an angle: the function is the sine of it less this, in degrees, times the length of the
   * fitted vector. */
  double angle;
} mf_scalar;

/* The array's value is offset + scale times the function's. */
typedef struct {
  double offset, scale;
  double range[2], extreme_counts[2]; /* as in mf_channel */
} mf_scalar_units;

/* `scalar` must outlive the result. Its values have a range of about 1. */
mf_implicit mf_scalar_implicit(const mf_scalar *scalar);
mf_scalar_units mf_units_of(const mf_scalar *scalar);

/* near[i] says whether a sample is near a point. */
bool mf_scalar_mark_near(mf_context *context, const mf_scalar *scalar, int64_t count,
                         const mf_vector *points, unsigned char *near);

/* For one thread that asks for one point at a time, with second derivatives. */
typedef struct mf_probe mf_probe;

typedef struct {
  double value; /* the function's */
  mf_vector gradient, hessian[3];
} mf_probe_value;

mf_probe *mf_probe_create(mf_context *context, mf_arena **arena, const mf_scalar *scalar);
mf_probe_value mf_probe_at(const mf_probe *probe, mf_vector point);

#endif
