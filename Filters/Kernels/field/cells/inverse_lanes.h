/* An element's map, times the inverse of its Jacobian at the centre:
 *
 *     y = t + b_0 t_x t_y + b_1 t_x t_z + b_2 t_y t_z + b_3 t_x t_y t_z. */
#ifndef MF_FIELD_CELLS_INVERSE_LANES_H
#define MF_FIELD_CELLS_INVERSE_LANES_H

#include "base/lanes.h"
#include "field/cells/element_map.h"

typedef struct {
  double centre[3], rows[3][3], bends[3][4]; /* bends[a][k] is coordinate a of b_k */
  double slack[3]; /* the most by which y and t differ where it has weight */
} mf_inverse_map;

static inline mf_inverse_map mf_invert_element(const mf_elements *e, const mf_element *element) {
  const mf_element_map map = mf_map_element(e, element);
  const double r = (element->shape == MF_CELL_WEDGE ? 2.0 / 3 : 0.5) + 2 * element->overlap;
  mf_inverse_map inverse;
  memcpy(inverse.centre, &map.terms[0], sizeof inverse.centre);
  memcpy(inverse.rows, map.inverse, sizeof inverse.rows);
  for (int a = 0; a < 3; ++a) {
    double *b = inverse.bends[a];
    for (int k = 0; k < 4; ++k)
      b[k] = mf_inner(map.inverse[a], map.terms[k ? 4 + k : 3]);
    inverse.slack[a] = r * r * (fabs(b[0]) + fabs(b[1]) + fabs(b[2]) + r * fabs(b[3]));
  }
  return inverse;
}

MF_INLINE void mf_map_to_centre_frame(const mf_inverse_map *m, const mf_vec x[3], mf_vec y[3]) {
  const mf_vec d[3] = {x[0] - m->centre[0], x[1] - m->centre[1], x[2] - m->centre[2]};
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    y[a] = m->rows[a][0] * d[0] + m->rows[a][1] * d[1] + m->rows[a][2] * d[2];
}

/* The inverse of dy / dt. */
MF_INLINE void mf_invert_jacobian(const mf_inverse_map *m, const mf_vec t[3], mf_vec k[3][3]) {
  mf_vec j[3][3];
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
    const double *b = m->bends[a];
    j[a][0] = (double)(a == 0) + t[1] * (b[0] + b[3] * t[2]) + b[1] * t[2];
    j[a][1] = (double)(a == 1) + t[0] * (b[0] + b[3] * t[2]) + b[2] * t[2];
    j[a][2] = (double)(a == 2) + t[0] * (b[1] + b[3] * t[1]) + b[2] * t[1];
  }
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    MF_UNROLLED_FOR (int b = 0; b < 3; ++b)
      k[b][a] = j[(a + 1) % 3][(b + 1) % 3] * j[(a + 2) % 3][(b + 2) % 3] -
                j[(a + 1) % 3][(b + 2) % 3] * j[(a + 2) % 3][(b + 1) % 3];
  const mf_vec inverse = 1 / (j[0][0] * k[0][0] + j[0][1] * k[1][0] + j[0][2] * k[2][0]);
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    MF_UNROLLED_FOR (int b = 0; b < 3; ++b)
      k[a][b] *= inverse;
}

#endif
