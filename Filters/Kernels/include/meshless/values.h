/* What values and coordinates mean: amounts, classes and angles, and places on the globe. Each
 * works with every method, and keeps the derivatives exact. */
#ifndef MESHLESS_VALUES_H
#define MESHLESS_VALUES_H

#include "meshless/field.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mf_value_kind {
  MF_VALUE_NUMBER = 0,
  MF_VALUE_CATEGORY = 1, /* gives only values that occur; its derivatives are 0 */
  MF_VALUE_ANGLE = 2     /* in degrees: from -180 if a sample is negative, and else from 0 */
} mf_value_kind;

/* The automatic entries of these two act only for Blended RBF with the automatic kernel. */
typedef enum mf_value_bounds {
  MF_BOUNDS_AUTOMATIC = 0, /* not negative if no sample is */
  MF_BOUNDS_NONE = 1,
  MF_BOUNDS_SAMPLE_RANGE = 2,
  MF_BOUNDS_MANUAL = 3
} mf_value_bounds;

typedef enum mf_value_scale {
  MF_SCALE_AUTOMATIC = 0, /* logarithmic for positive values over many decades, if that is better */
  MF_SCALE_LINEAR = 1,
  MF_SCALE_LOGARITHMIC = 2
} mf_value_scale;

typedef enum mf_coordinate_system {
  MF_CARTESIAN = 0,
  MF_LONGITUDE_LATITUDE = 1 /* x and y, in degrees; z is a height in any unit */
} mf_coordinate_system;

/* The bounds and the scale are for all arrays of numbers. Either limit may be infinite. */
MF_API void mf_options_set_value_bounds(mf_options *options, mf_value_bounds value_bounds);
MF_API void mf_options_set_manual_bounds(mf_options *options, double lowest, double highest);
MF_API void mf_options_set_value_scale(mf_options *options, mf_value_scale value_scale);
/* Positions, derivatives and contours stay in degrees. Radii and valid distances are degrees of
 * arc. */
MF_API void mf_options_set_coordinate_system(mf_options *options,
                                             mf_coordinate_system coordinate_system);

/* As mf_field_fit, with a kind for each array. Null kinds are all numbers. */
MF_API mf_status mf_field_fit_kinds(mf_context *context, const mf_geometry *geometry,
                                    int array_count, const mf_array *arrays,
                                    const mf_value_kind *kinds, mf_field **field);

/* What the fit used for one array, which must exist. None of them is automatic. */
MF_API mf_value_kind mf_field_value_kind(const mf_field *field, int array);
MF_API mf_value_scale mf_field_value_scale(const mf_field *field, int array);
/* Of all its components; infinite where there is none. */
MF_API void mf_field_value_bounds(const mf_field *field, int array, double bounds[2]);
MF_API mf_coordinate_system mf_field_coordinate_system(const mf_field *field);

#ifdef __cplusplus
}
#endif
#endif
