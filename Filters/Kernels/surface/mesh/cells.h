/* Triangles or tetrahedra on distinct points. */
#ifndef MF_SURFACE_MESH_CELLS_H
#define MF_SURFACE_MESH_CELLS_H

#include "surface/cloud/cloud.h"

typedef struct {
  int size; /* the corners of each */
  int64_t count;
  int32_t *corners; /* sites of a cloud */

  /* Set by mf_cells_link: site i has the cells around[starts[i]] to around[starts[i + 1] - 1]. */
  int32_t *starts, *around;
  int most; /* at any site */
} mf_cells;

/* Makes the cloud of the points that the cells use. Coincident points are joined, and cells that
 * collapse by that, or have a point that is not finite, are left out. */
bool mf_cells_weld(mf_context *context, int64_t point_count, const double *points, int size,
                   int64_t count, const int64_t *corners, mf_cloud *cloud, mf_cells *cells);
bool mf_cells_link(mf_context *context, int32_t sites, mf_cells *cells);
void mf_cells_free(mf_cells *cells);

static inline const int32_t *mf_corners_of(const mf_cells *cells, int64_t cell) {
  return cells->corners + cell * cells->size;
}

#endif
