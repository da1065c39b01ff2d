/* Persistent homology, modulo 2, of the sets where a piecewise linear function is below a level. */
#ifndef MESHLESS_PERSISTENCE_H
#define MESHLESS_PERSISTENCE_H

#include "meshless/domain.h"
#include "meshless/values.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The settings of the calls here and in critical_points.h, all of which take null for defaults. */
typedef struct mf_topology_options mf_topology_options;

/* Returns null when memory is short. */
MF_API mf_topology_options *mf_topology_options_create(void);
MF_API void mf_topology_options_destroy(mf_topology_options *options);
/* Which of a field's arrays, and which component; the first by default. */
MF_API void mf_topology_options_set_array(mf_topology_options *options, int array);
MF_API void mf_topology_options_set_component(mf_topology_options *options, int component);
/* For mf_complex_create: the cells along the longest side. 0 is automatic. */
MF_API void mf_topology_options_set_resolution(mf_topology_options *options, int resolution);
/* Nonzero also takes a field's values where no sample is near. */
MF_API void mf_topology_options_set_extrapolate(mf_topology_options *options, int extrapolate);

/* The scale in which the automatic threshold judges given values. A field's logarithm comes first.
 */
MF_API void mf_topology_options_set_value_scale(mf_topology_options *options,
                                                mf_value_scale value_scale);

/* Triangles or tetrahedra. Immutable, and independent of what it was made from. */
typedef struct mf_complex mf_complex;

/* For bare samples: a grid over their plane or box, or the surface under them. */
MF_API mf_status mf_complex_create(mf_context *context, const mf_field *field, mf_domain_kind kind,
                                   const mf_topology_options *options, mf_complex **result);
/* The same, with the samples' normals, as in mf_domain_create_oriented. */
MF_API mf_status mf_complex_create_oriented(mf_context *context, const mf_field *field,
                                            mf_domain_kind kind, const mf_topology_options *options,
                                            int64_t count, const double *points,
                                            const double *normals, mf_complex **result);
/* Each cell is cut along its diagonal from (i, j, k) to (i + 1, j + 1, k + 1). */
MF_API mf_status mf_complex_create_grid(mf_context *context, const mf_grid *grid,
                                        mf_complex **result);
/* `dimension` is 2 or 3, and each cell has one corner more. Coincident points are joined. */
MF_API mf_status mf_complex_create_cells(mf_context *context, int64_t point_count,
                                         const double *points, int dimension, int64_t cell_count,
                                         const int64_t *corners, mf_complex **result);
MF_API void mf_complex_destroy(mf_complex *simplices);

MF_API int mf_complex_dimension(const mf_complex *simplices);
/* "Volume", "Plane", "Mesh" or "Point-Sampled Surface". */
MF_API const char *mf_complex_name(const mf_complex *simplices);
/* The cells along the longest side of a complex that was made for bare samples; otherwise 0. */
MF_API int mf_complex_resolution(const mf_complex *simplices);

/* The pairs of a function on a complex. Immutable. The complex and the field must outlive it. */
typedef struct mf_persistence mf_persistence;

/* Give `values` at the points of a grid or of cells, or a field, or both. The field's values come
 * first, but a point whose given value is not finite is always left out. */
MF_API mf_status mf_persistence_compute(mf_context *context, const mf_complex *simplices,
                                        const mf_array *values, const mf_field *field,
                                        const mf_topology_options *options,
                                        mf_persistence **persistence);
MF_API void mf_persistence_destroy(mf_persistence *persistence);

/* A component (dimension 0), loop (1) or void (2). */
typedef struct mf_pair {
  double birth, death; /* one that never dies gets the greatest value */
  int dimension, is_finite;
} mf_pair;

/* The pairs that are born below their death, the most persistent first. */
MF_API int64_t mf_persistence_pair_count(const mf_persistence *persistence);
MF_API mf_pair mf_persistence_pair(const mf_persistence *persistence, int64_t index);

/* With a border, the pairs of the sets above a level that rank the maxima by their prominence. Each
 * is born at a maximum and dies below it, and has the complex's dimension. */
MF_API int64_t mf_persistence_peak_count(const mf_persistence *persistence);
MF_API mf_pair mf_persistence_peak(const mf_persistence *persistence, int64_t index);

/* The range of the samples, of which thresholds are shares. */
MF_API double mf_persistence_range(const mf_persistence *persistence);
/* The automatic threshold follows the local noise. This is a typical one, below all that it keeps.
 */
MF_API double mf_persistence_automatic_threshold(const mf_persistence *persistence);
/* Of the given values: those that are not finite, and those that share a vertex with another. */
MF_API int64_t mf_persistence_skipped_count(const mf_persistence *persistence);
MF_API int64_t mf_persistence_merged_count(const mf_persistence *persistence);

#ifdef __cplusplus
}
#endif
#endif
