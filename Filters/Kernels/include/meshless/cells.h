/* Meshes. Their cells are the domain of a field, and say which samples are neighbours. */
#ifndef MESHLESS_CELLS_H
#define MESHLESS_CELLS_H

#include "meshless/geometry.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Corners are in VTK's order. */
typedef enum mf_cell_shape {
  MF_CELL_TRIANGLE = 0,
  MF_CELL_QUADRILATERAL = 1,
  MF_CELL_TETRAHEDRON = 2,
  MF_CELL_PYRAMID = 3,
  MF_CELL_WEDGE = 4,
  MF_CELL_HEXAHEDRON = 5,
  MF_CELL_POLYHEDRON = 6 /* the number of its faces; then for each, that of its points, and those */
} mf_cell_shape;

/* Cells with a point that is not finite are left out, and so are triangles and quadrilaterals whose
 * points all belong to solid cells. */
typedef struct mf_cell_list {
  int64_t point_count;
  const double *points; /* three coordinates for each */
  int64_t count;
  const unsigned char *shapes; /* one of mf_cell_shape for each cell */
  int64_t size;
  const int64_t *corners; /* `size` numbers: the points of one cell after another */

  /* The last three are 0 and null if the samples are the points. */
  int64_t sample_count;
  const double *centres;  /* the samples' positions */
  const int64_t *samples; /* one for each cell; the parts of a cell that was cut have the same */
} mf_cell_list;

/* As mf_geometry_create, in 3 dimensions. Samples that no cell has are skipped, and a field is
 * valid inside the cells. Coincident points join their cells, except for an array whose values
 * differ there.
 *
 * With the default method, kernel, degree, neighbours and axis scales, and without smoothing, the
 * field is built on the cells, and its metric is MF_METRIC_CELLS. Outside them it has the value of
 * the nearest point inside. Any other options fit the samples as bare points. */
MF_API mf_status mf_geometry_create_cells(mf_context *context, const mf_options *options,
                                          const mf_cell_list *cells, mf_geometry **geometry);

typedef struct mf_simplices mf_simplices;

/* Cuts cells into simplices that fit each other, also where points are repeated. A dimension of 3
 * gives the tetrahedra of the solid cells. 2 gives triangles: the skin of those, facing outwards,
 * and the other cells. */
MF_API mf_status mf_cut_cells(mf_context *context, const mf_cell_list *cells, int dimension,
                              mf_simplices **simplices);
MF_API void mf_simplices_destroy(mf_simplices *simplices);
MF_API int64_t mf_simplices_count(const mf_simplices *simplices);
/* dimension + 1 of the list's points for each. */
MF_API const int64_t *mf_simplices_corners(const mf_simplices *simplices);

#ifdef __cplusplus
}
#endif
#endif
