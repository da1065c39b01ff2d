#include "surface/adaptive/sum.h"

#include "base/lanes.h"

MF_INLINE mf_vec along(const mf_vec d[3], mf_vector axis) {
  return d[0] * axis.x + d[1] * axis.y + d[2] * axis.z;
}

MF_INLINE void sum_at(bool gradients, const mf_quadric *centres, const int32_t *chosen, int count,
                      int i, mf_group *group) {
  const mf_vec x = mf_load(group->x[0] + i), y = mf_load(group->x[1] + i),
               z = mf_load(group->x[2] + i);
  mf_vec weights[4] = {{0}}, values[4] = {{0}};
  for (int k = 0; k < count; ++k) {
    const mf_quadric *q = &centres[chosen[k]];
    const double *c = q->c, zoom = 1 / q->radius;
    const mf_vec d[3] = {(x - q->centre.x) * zoom, (y - q->centre.y) * zoom,
                         (z - q->centre.z) * zoom};
    const mf_vec r = mf_sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]),
                 t = mf_max(1 - r, mf_splat(0));
    const mf_vec u = along(d, q->u), v = along(d, q->v), phi = t * t * t * t * (4 * r + 1);
    const mf_vec g = q->radius * (along(d, q->w) - c[0] - u * (c[1] + c[3] * u + c[4] * v) -
                                  v * (c[2] + c[5] * v));
    weights[0] += phi;
    values[0] += phi * g;
    if (!gradients)
      continue;
    const mf_vec slope = -20 * zoom * t * t * t, hu = c[1] + 2 * c[3] * u + c[4] * v,
                 hv = c[2] + c[4] * u + 2 * c[5] * v;
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
      weights[1 + a] += slope * d[a];
      values[1 + a] += slope * d[a] * g + phi * (MF_TRIPLE(q->w)[a] - hu * MF_TRIPLE(q->u)[a] -
                                                 hv * MF_TRIPLE(q->v)[a]);
    }
  }
  for (int slot = 0; slot < 4; ++slot) {
    mf_store(group->weights[slot] + i, weights[slot]);
    mf_store(group->values[slot] + i, values[slot]);
  }
}

void MF_TUNED(mf_sum_quadrics)(const mf_quadric *centres, const int32_t *chosen, int count,
                               bool gradients, mf_group *group) {
  for (int i = 0; i < group->count; i += MF_LANES)
    if (gradients)
      sum_at(true, centres, chosen, count, i, group);
    else
      sum_at(false, centres, chosen, count, i, group);
}
