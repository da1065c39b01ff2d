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

static inline mf_element_map mf_map_element(const mf_elements *e, const mf_element *element) {
  const mf_shape *shape = mf_shape_at(e, element);
  const mf_vector origin = mf_corner_at(e, element, 0);
  mf_element_map map = {.determinant = 0};
  mf_vector *terms = map.terms;
  unsigned present = 0;
  for (int c = 1; c < shape->corner_count; ++c)
    terms[shape->axes[c]] = mf_minus(mf_corner_at(e, element, c), origin),
    present |= 1U << shape->axes[c];
  for (unsigned a = 0; shape->simplex_count > 1 && a < 3; ++a)
    for (unsigned m = 1; m < 8; ++m)
      if (m >> a & present >> m & 1U)
        terms[m] = mf_minus(terms[m], terms[m ^ 1U << a]);
  for (unsigned a = 0; a < 3; ++a)
    for (unsigned m = 1; m < 8; ++m)
      if (m >> a & 1U)
        terms[m ^ 1U << a] = mf_along(terms[m ^ 1U << a], shape->centre[a], terms[m]);
  terms[0] = mf_plus(terms[0], origin);
  if (shape->dimension == 2)
    terms[4] = mf_times(element->thickness, mf_unit(mf_cross(terms[1], terms[2])));
  map.determinant = mf_inner(terms[1], mf_cross(terms[2], terms[4]));
  for (unsigned a = 0; a < 3; ++a)
    map.inverse[a] =
        mf_times(1 / map.determinant, mf_cross(terms[1U << (a + 1) % 3], terms[1U << (a + 2) % 3]));
  return map;
}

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
double mf_evenness_of(const mf_elements *elements, const mf_element *element);

#endif
