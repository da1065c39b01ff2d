#include "surface/adaptive/sum.h"

#include "base/lanes.h"

MF_INLINE mf_vec along(const mf_vec d[3], mf_vector axis) {
  return d[0] * axis.x + d[1] * axis.y + d[2] * axis.z;
}

/* g, and then its gradient. `d` is in radii. */
MF_INLINE void face_at(bool gradients, const mf_quadric *q, const mf_vec d[3], mf_vec jet[4]) {
  const double *c = q->c;
  const mf_vec u = along(d, q->u), v = along(d, q->v);
  jet[0] = q->radius *
           (along(d, q->w) - c[0] - u * (c[1] + c[3] * u + c[4] * v) - v * (c[2] + c[5] * v));
  const mf_vec hu = c[1] + 2 * c[3] * u + c[4] * v, hv = c[2] + c[4] * u + 2 * c[5] * v;
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    jet[1 + a] = gradients ? MF_TRIPLE(q->w)[a] - hu * MF_TRIPLE(q->u)[a] - hv * MF_TRIPLE(q->v)[a]
                           : mf_splat(0);
}

MF_INLINE void shape_at(bool gradients, const mf_piecewise *shape, const mf_vec d[3],
                        mf_vec jet[4]) {
  face_at(gradients, &shape->faces[shape->count - 1], d, jet);
  for (int f = shape->count - 2; f >= 0; --f) {
    mf_vec other[4];
    face_at(gradients, &shape->faces[f], d, other);
    const mf_mask wins = (double)shape->signs[f] * (other[0] - jet[0]) > 0;
    MF_UNROLLED_FOR (int slot = 0; slot < 4; ++slot)
      jet[slot] = mf_keep(wins, other[slot]) + mf_keep(~wins, jet[slot]);
  }
}

MF_INLINE void sum_at(bool gradients, const mf_centre *centres, const int32_t *chosen, int count,
                      int i, mf_position_group *group) {
  const mf_vec x = mf_load(group->x[0] + i), y = mf_load(group->x[1] + i),
               z = mf_load(group->x[2] + i);
  mf_vec weights[4] = {{0}}, values[4] = {{0}};
  for (int k = 0; k < count; ++k) {
    const mf_centre *c = &centres[chosen[k]];
    const mf_vector centre = mf_centre_point(c);
    const double zoom = 1 / mf_support_of(c);
    const mf_vec d[3] = {(x - centre.x) * zoom, (y - centre.y) * zoom, (z - centre.z) * zoom},
                 r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
    if (!mf_at_most(r2, mf_splat(1)))
      continue;
    const mf_vec r = mf_sqrt(r2), t = mf_max(1 - r, mf_splat(0)), phi = t * t * t * t * (4 * r + 1);
    mf_vec jet[4];
    shape_at(gradients, &c->shape, d, jet);
    const mf_vec g = jet[0] + c->lambda, slope = -20 * zoom * t * t * t;
    weights[0] += phi;
    values[0] += phi * g;
    if (!gradients)
      continue;
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
      weights[1 + a] += slope * d[a];
      values[1 + a] += slope * d[a] * g + phi * jet[1 + a];
    }
  }
  for (int slot = 0; slot < 4; ++slot) {
    mf_store(group->weights[slot] + i, weights[slot]);
    mf_store(group->values[slot] + i, values[slot]);
  }
}

void MF_TUNED(mf_sum_quadrics)(const mf_centre *centres, const int32_t *chosen, int count,
                               bool gradients, mf_position_group *group) {
  for (int i = 0; i < group->count; i += MF_LANES)
    if (gradients)
      sum_at(true, centres, chosen, count, i, group);
    else
      sum_at(false, centres, chosen, count, i, group);
}
