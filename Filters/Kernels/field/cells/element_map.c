#include "field/cells/element_map.h"

/* Turns the values at both ends of each edge along an axis into that at the centre, and the slope.
 */
static inline void take_differences(int axis, double centre, mf_vector terms[8]) {
#pragma GCC unroll 8
  for (int m = 0; m < 8; ++m)
    if (m >> axis & 1) {
      mf_vector *low = &terms[m ^ 1 << axis];
      terms[m] = mf_minus(terms[m], *low), *low = mf_along(*low, centre, terms[m]);
    }
}

mf_element_map mf_map_element(const mf_elements *e, const mf_element *element) {
  const mf_shape *shape = mf_shape_at(e, element);
  const mf_vector origin = mf_corner_at(e, element, 0);
  mf_element_map map = {.determinant = 0};
  mf_vector *terms = map.terms;
  for (int c = 1; c < shape->corner_count; ++c)
    terms[shape->axes[c]] = mf_minus(mf_corner_at(e, element, c), origin);
  if (shape->simplex_count == 1) {
    terms[0] = mf_times(shape->centre[0], mf_plus(mf_plus(terms[1], terms[2]), terms[4]));
  } else {
    if (element->shape == MF_CELL_WEDGE) /* is half of a hexahedron with two parallelograms */
      terms[3] = mf_plus(terms[1], terms[2]),
      terms[7] = mf_plus(mf_minus(terms[5], terms[4]), terms[6]);
    take_differences(0, shape->centre[0], terms);
    take_differences(1, shape->centre[1], terms);
    if (shape->dimension == 3)
      take_differences(2, shape->centre[2], terms);
  }
  terms[0] = mf_plus(terms[0], origin);
  if (shape->dimension == 2)
    terms[4] = mf_times(element->thickness, mf_unit(mf_cross(terms[1], terms[2])));
  const mf_vector across = mf_cross(terms[2], terms[4]);
  const double inverse = 1 / (map.determinant = mf_inner(terms[1], across));
  map.inverse[0] = mf_times(inverse, across);
  map.inverse[1] = mf_times(inverse, mf_cross(terms[4], terms[1]));
  map.inverse[2] = mf_times(inverse, mf_cross(terms[1], terms[2]));
  return map;
}

double mf_jacobian_ratio(const mf_shape *shape, const mf_element_map *map) {
  if (shape->simplex_count == 1)
    return 1;
  const mf_vector *c = map->terms;
  double least = INFINITY, greatest = 0;
  for (int corner = 0; corner < shape->corner_count; ++corner) {
    const mf_vector t = mf_reference_corner(shape, corner), xy = mf_along(c[3], t.z, c[7]);
    const mf_vector x = mf_along(mf_along(c[1], t.z, c[5]), t.y, xy),
                    y = mf_along(mf_along(c[2], t.z, c[6]), t.x, xy),
                    z = mf_along(mf_along(c[4], t.x, c[5]), t.y, mf_along(c[6], t.x, c[7]));
    const double jacobian = mf_inner(x, mf_cross(y, z)) * map->determinant;
    least = mf_lesser(least, jacobian), greatest = mf_greater(greatest, jacobian);
  }
  return least / greatest;
}
