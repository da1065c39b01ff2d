#include "field/methods/moving/tangent.h"

static mf_vector offset_of(const mf_window *w, int k) {
  double x[3];
  mf_tree_point(&w->geometry->tree, w->hits.index[k], x);
  return mf_minus(mf_vector_of(x), mf_vector_of(w->position));
}

mf_eigensystem mf_tangent_plane(const mf_window *w) {
  mf_vector mean = {0}, scatter[3] = {{0}};
  double total = 0;
  for (int k = 0; k < w->hits.count; ++k)
    mean = mf_along(mean, w->weights[k], offset_of(w, k)), total += w->weights[k];
  for (int k = 0; k < w->hits.count; ++k) {
    const mf_vector d = mf_along(offset_of(w, k), -1 / total, mean);
    for (int a = 0; a < 3; ++a)
      scatter[a] = mf_along(scatter[a], w->weights[k] * MF_TRIPLE(d)[a], d);
  }
  return mf_eigensystem_of(3, scatter);
}

static void find_scatter(const mf_window *w, const mf_dual *weights, mf_dual scatter[3][3]) {
  mf_dual total = {{0}}, sums[3] = {{{0}}};
  for (int k = 0; k < w->hits.count; ++k) {
    const mf_vector d = offset_of(w, k);
    total = mf_dual_along(total, 1, weights[k]);
    for (int a = 0; a < 3; ++a) {
      sums[a] = mf_dual_along(sums[a], MF_TRIPLE(d)[a], weights[k]);
      for (int b = 0; b < 3; ++b)
        scatter[a][b] = mf_dual_along(scatter[a][b], MF_TRIPLE(d)[a] * MF_TRIPLE(d)[b], weights[k]);
    }
  }
  const mf_dual share = mf_dual_along((mf_dual){{0}}, -1, mf_dual_power(total, -1));
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < 3; ++b)
      scatter[a][b] = mf_dual_add_product(scatter[a][b], share, mf_dual_times(sums[a], sums[b]));
}

/* Takes from v its part along a unit vector, if one is given, and makes it a unit vector. */
static void orthonormalise(mf_dual v[3], const mf_dual *unit) {
  const mf_dual along =
      mf_dual_along((mf_dual){{0}}, -1, unit ? mf_dual_inner(v, unit) : (mf_dual){{0}});
  for (int a = 0; unit && a < 3; ++a)
    v[a] = mf_dual_add_product(v[a], along, unit[a]);
  const mf_dual scale = mf_dual_power(mf_dual_inner(v, v), -0.5);
  for (int a = 0; a < 3; ++a)
    v[a] = mf_dual_times(v[a], scale);
}

void mf_differentiate_plane(const mf_window *w, const mf_dual *weights, const mf_eigensystem *plane,
                            mf_dual axes[2][3]) {
  mf_dual scatter[3][3] = {{{{0}}}}, normal[3];
  find_scatter(w, weights, scatter);
  for (int a = 0; a < 3; ++a) {
    normal[a] = (mf_dual){{MF_TRIPLE(plane->vectors[0])[a]}};
    for (int k = 0; k < 2; ++k)
      axes[k][a] = (mf_dual){{MF_TRIPLE(plane->vectors[k + 1])[a]}};
  }
  /* Each of Newton's steps on S n = lambda n makes one more order of derivatives right. */
  for (int order = 1; order <= 2; ++order) {
    mf_dual misfit[3];
    for (int a = 0; a < 3; ++a)
      misfit[a] = mf_dual_inner(scatter[a], normal);
    const mf_dual lambda = mf_dual_along((mf_dual){{0}}, -1, mf_dual_inner(misfit, normal));
    for (int a = 0; a < 3; ++a)
      misfit[a] = mf_dual_add_product(misfit[a], lambda, normal[a]);
    for (int k = 0; k < 2; ++k) {
      const mf_dual along = mf_dual_inner(misfit, axes[k]);
      const double gap = plane->values[k + 1] - plane->values[0];
      for (int a = 0; gap > 1e-9 * plane->values[2] && a < 3; ++a)
        normal[a] = mf_dual_along(normal[a], -axes[k][a].at[0] / gap, along);
    }
    orthonormalise(normal, NULL);
  }
  orthonormalise(axes[0], normal);
  orthonormalise(axes[1], normal);
  orthonormalise(axes[1], axes[0]);
}
