/* Iso-surfaces and iso-curves whose vertices lie on the field's level. */
#ifndef MESHLESS_CONTOUR_H
#define MESHLESS_CONTOUR_H

#include "meshless/domain.h"
#include "meshless/mesh.h"
#include "meshless/values.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mf_contour_options mf_contour_options;

/* Returns null when memory is short. */
MF_API mf_contour_options *mf_contour_options_create(void);
MF_API void mf_contour_options_destroy(mf_contour_options *options);
/* Which of the field's arrays and components; the first by default. */
MF_API void mf_contour_options_set_array(mf_contour_options *options, int array);
MF_API void mf_contour_options_set_component(mf_contour_options *options, int component);
/* Cells along the longest side: up to 2048 in a volume and 16384 in a plane. 0 is automatic. */
MF_API void mf_contour_options_set_resolution(mf_contour_options *options, int resolution);
/* How far a polyline may be from its curve, as a share of the domain's diagonal. 1e-4 by default.
 */
MF_API void mf_contour_options_set_tolerance(mf_contour_options *options, double tolerance);
/* Nonzero also draws where no sample is near. */
MF_API void mf_contour_options_set_extrapolate(mf_contour_options *options, int extrapolate);

enum { MF_MOST_LEVELS = 1000 };

/* Writes about `wanted` round levels inside a range, and at most twice as many. They come in pairs
 * of opposite sign if the range is about symmetric. They are powers of ten and the like if it is
 * positive and spans three decades, or with a logarithmic scale a factor of 30. */
MF_API mf_status mf_choose_levels(mf_context *context, const double range[2], mf_value_scale scale,
                                  int wanted, double *levels, int *count);

/* Triangles in a volume, with normals towards higher values, and polylines on a surface. A level
 * that is not met adds nothing. `options` may be null. */
MF_API mf_status mf_contour(mf_context *context, const mf_field *field, const mf_domain *domain,
                            const mf_contour_options *options, int level_count,
                            const double *levels, mf_mesh **mesh);

#ifdef __cplusplus
}
#endif
#endif
