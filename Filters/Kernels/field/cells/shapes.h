/* The reference shapes of elements. Each is a product of up to three simplices: a hexahedron of
 * three segments, a wedge of a triangle and a segment. Its factors are the barycentric coordinates
 * of those. Each factor is 0 on one face, and a corner's shape function is the product of one from
 * each simplex. */
#ifndef MF_FIELD_CELLS_SHAPES_H
#define MF_FIELD_CELLS_SHAPES_H

#include "meshless/cells.h"

#include <stdbool.h>

enum { MF_SHAPES = MF_CELL_HEXAHEDRON + 1, MF_MOST_CORNERS = 8, MF_MOST_FACTORS = 6 };

typedef struct {
  int dimension, simplex_count;
  int sizes[3], first_factor[3]; /* of each simplex; a size is 1 beyond their count */

  /* Corner c has vertex c / stride % size of each simplex. */
  int corner_count, strides[3];
  unsigned axes[MF_MOST_CORNERS]; /* a bit for each reference coordinate that is 1 there */

  /* Factor f is at_centre[f] + slopes[f] . t, where t is the offset from the centre. */
  double centre[3];
  int factor_count;
  double at_centre[MF_MOST_FACTORS], slopes[MF_MOST_FACTORS][3];
  int face_sizes[MF_MOST_FACTORS], faces[MF_MOST_FACTORS][4]; /* anticlockwise from outside */

  /* Indexed by the set of corners, as bits, that another element has too. The low byte has a bit
   * for each face that the two have in common, and the high byte for each face of which they have
   * at least a triangle in common. An element with all the same corners is a duplicate, and gets no
   * bits. */
  unsigned short faces_met[1 << MF_MOST_CORNERS];

  int adjacent[MF_MOST_CORNERS][3]; /* the far ends of the edges at each corner */
} mf_shape;

/* Of a cell's shape; a pyramid has none. */
mf_shape mf_shape_of(int shape);

static inline int mf_vertex_of(const mf_shape *shape, int corner, int simplex) {
  return corner / shape->strides[simplex] % shape->sizes[simplex];
}

/* Turns the number of a corner from VTK's order into this, and back. */
static inline int mf_other_order(int shape, int corner) {
  return shape == MF_CELL_QUADRILATERAL || shape == MF_CELL_HEXAHEDRON ? corner ^ (corner >> 1 & 1)
                                                                       : corner;
}

#endif
