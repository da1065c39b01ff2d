/* Triangles or polylines that a call has made. The arrays live as long as the mesh. */
#ifndef MESHLESS_MESH_H
#define MESHLESS_MESH_H

#include "meshless/context.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mf_mesh mf_mesh;

MF_API void mf_mesh_destroy(mf_mesh *mesh);

MF_API int64_t mf_mesh_point_count(const mf_mesh *mesh);
MF_API const double *mf_mesh_points(const mf_mesh *mesh);

/* 2 for triangles, which run counter-clockwise around their normals. 1 for polylines, of which a
 * closed one ends with its first point. */
MF_API int mf_mesh_dimension(const mf_mesh *mesh);
MF_API int64_t mf_mesh_cell_count(const mf_mesh *mesh);
/* Cell i has the points corners[starts[i]] to corners[starts[i + 1] - 1]. */
MF_API const int64_t *mf_mesh_cell_starts(const mf_mesh *mesh);
MF_API const int64_t *mf_mesh_corners(const mf_mesh *mesh);

/* One for each point, or null where the mesh has none. */
MF_API const double *mf_mesh_normals(const mf_mesh *mesh);          /* of triangles and outlines */
MF_API const double *mf_mesh_levels(const mf_mesh *mesh);           /* of contours */
MF_API const int64_t *mf_mesh_nearest_samples(const mf_mesh *mesh); /* of reconstructions */
MF_API const int32_t *mf_mesh_components(const mf_mesh *mesh);      /* connected ones, from 0 */

/* Writes the distance of each of `count` points from a mesh with normals: negative behind them, and
 * NaN for a point that is not finite. It is exact where the cells are about equal in size, as in a
 * reconstruction. */
MF_API mf_status mf_mesh_distances(mf_context *context, const mf_mesh *mesh, int64_t count,
                                   const double *points, double *distances);

#ifdef __cplusplus
}
#endif
#endif
