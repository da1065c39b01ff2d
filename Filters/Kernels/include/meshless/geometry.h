/* The first stage of a fit: all that depends on the samples' positions alone. */
#ifndef MESHLESS_GEOMETRY_H
#define MESHLESS_GEOMETRY_H

#include "meshless/grid.h"
#include "meshless/options.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Immutable, so any number of fields and threads can share one. */
typedef struct mf_geometry mf_geometry;

/* `points` holds `dimension` (1, 2 or 3) coordinates for each of `count` samples. Both it and
 * `options`, which may be null, are copied. Samples with a coordinate that is not finite are
 * skipped, and coincident ones are merged. */
MF_API mf_status mf_geometry_create(mf_context *context, const mf_options *options, int dimension,
                                    int64_t count, const double *points, mf_geometry **geometry);

/* The same for samples at the nodes of a grid. The dimension is 3. */
MF_API mf_status mf_geometry_create_grid(mf_context *context, const mf_options *options,
                                         const mf_grid *grid, mf_geometry **geometry);

/* Speeds up a series of fits, such as time steps, and changes no result. From now on the geometry
 * keeps up to `bytes` of factors, but at most an eighth of the machine's memory. Blended RBF on
 * scattered samples would fill about 3 kB for each in space, and 1 kB in a plane. It also keeps its
 * work for arrays with gaps, while those stay the same. No other thread may use it during this
 * call. */
MF_API mf_status mf_geometry_expect_fits(mf_context *context, mf_geometry *geometry, double bytes);

/* Fields keep what they need, so this may come before mf_field_destroy. */
MF_API void mf_geometry_destroy(mf_geometry *geometry);

#ifdef __cplusplus
}
#endif
#endif
