/* The multilinear map from an element's reference coordinates t, about its centre, to the frame:
 *
 *     x = sum_m terms[m] t^m,   where the bits of m say which coordinates are multiplied.
 *
 * The third coordinate of a surface's element runs along its normal, in units of its thickness. */
#ifndef MF_FIELD_CELLS_ELEMENT_MAP_H
#define MF_FIELD_CELLS_ELEMENT_MAP_H

#include "field/cells/elements.h"

typedef struct {
  mf_vector terms[8];
  mf_vector inverse[3]; /* the rows of the inverse Jacobian at the centre */
  double determinant;
} mf_element_map;

mf_element_map mf_map_element(const mf_elements *elements, const mf_element *element);

static inline mf_vector mf_map_at(const mf_element_map *map, mf_vector t) {
  const mf_vector *c = map->terms;
  const mf_vector low = mf_along(mf_along(c[0], t.x, c[1]), t.y, mf_along(c[2], t.x, c[3]));
  return mf_along(low, t.z, mf_along(mf_along(c[4], t.x, c[5]), t.y, mf_along(c[6], t.x, c[7])));
}

/* The reference coordinates of a corner. */
static inline mf_vector mf_reference_corner(const mf_shape *shape, int corner) {
  const unsigned axes = shape->axes[corner];
  return mf_minus((mf_vector){axes & 1U, axes >> 1U & 1U, axes >> 2U}, mf_vector_of(shape->centre));
}

/* The least Jacobian at a corner, over the greatest. It is below 0 for an element that is folded.
 */
double mf_jacobian_ratio(const mf_shape *shape, const mf_element_map *map);

#endif
