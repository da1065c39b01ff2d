/* The rules of differentiation, for a vector of positions at a time. */
#ifndef MF_FIELD_JETS_JETS_LANES_H
#define MF_FIELD_JETS_JETS_LANES_H

#include "base/lanes.h"
#include "field/jets/jet_block.h"

/* Calls function(order, ...) with the order as a constant, so that each gets its own loop. */
#define MF_WITH_ORDER(order, function, ...)                                                        \
  ((order) == 0   ? function(0, __VA_ARGS__)                                                       \
   : (order) == 1 ? function(1, __VA_ARGS__)                                                       \
                  : function(2, __VA_ARGS__))

/* The part of a slot of the jet of w s that does not involve the same slot of s. */
MF_INLINE mf_vec mf_cross_terms(int slot, const mf_vec *w, const mf_vec *s) {
  static const int axes[MF_JET_SIZE][2] = {{0},    {0},    {0},    {0},    {1, 1},
                                           {1, 2}, {1, 3}, {2, 2}, {2, 3}, {3, 3}};
  if (slot < MF_HESSIAN)
    return slot ? w[slot] * s[0] : mf_splat(0);
  const int a = axes[slot][0], b = axes[slot][1];
  return w[slot] * s[0] + w[a] * s[b] + w[b] * s[a];
}

MF_INLINE void mf_load_jet(int order, const mf_jet_block *block, int channel, int i, mf_vec *jet) {
  MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
    jet[slot] = mf_load(mf_jet_row(block, channel, slot) + i);
}

MF_INLINE void mf_store_jet(int order, const mf_vec *jet, const mf_jet_block *block, int channel,
                            int i) {
  MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
    mf_store(mf_jet_row(block, channel, slot) + i, jet[slot]);
}

/* s /= w, where `inverse` is 1 / w[0]. */
MF_INLINE void mf_divide_jet(int order, const mf_vec *w, mf_vec inverse, mf_vec *s) {
  MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
    s[slot] = (s[slot] - mf_cross_terms(slot, w, s)) * inverse;
}

/* The jet of g(x), given g and its first two derivatives at the value of x. */
MF_INLINE void mf_jet_through(int order, const mf_vec g[3], const mf_vec *x, mf_vec *jet) {
  const int axes = order > 0 ? 3 : 0, pairs = order > 1 ? 3 : 0;
  jet[0] = g[0];
  MF_UNROLLED_FOR (int a = 0; a < axes; ++a) {
    jet[MF_GRADIENT + a] = g[1] * x[MF_GRADIENT + a];
    MF_UNROLLED_FOR (int b = a; b < pairs; ++b)
      jet[mf_hessian_slot(a, b)] =
          g[1] * x[mf_hessian_slot(a, b)] + g[2] * x[MF_GRADIENT + a] * x[MF_GRADIENT + b];
  }
}

/* The quintic smoothstep of t and its derivatives with respect to x, where dt/dx = slope. */
MF_INLINE void mf_ramp(mf_vec t, double slope, mf_vec jet[3]) {
  t = mf_min(mf_max(t, mf_splat(0)), mf_splat(1));
  const mf_vec bump = t * (1 - t);
  jet[0] = t * t * t * (10 + t * (6 * t - 15));
  jet[1] = 30 * slope * bump * bump;
  jet[2] = 60 * slope * slope * bump * (1 - 2 * t);
}

/* Turns the jets of the sum of w s into those of the blend. */
MF_INLINE void mf_divide_block(int order, const mf_jet_block *total, const mf_jet_block *block,
                               int channels, int count) {
  for (int i = 0; i < count; i += MF_LANES) {
    mf_vec w[MF_JET_SIZE], s[MF_JET_SIZE];
    mf_load_jet(order, total, 0, i, w);
    const mf_vec inverse = 1 / mf_max(w[0], mf_splat(1e-300));
    for (int c = 0; c < channels; ++c) {
      mf_load_jet(order, block, c, i, s);
      mf_divide_jet(order, w, inverse, s);
      mf_store_jet(order, s, block, c, i);
    }
  }
}

/* Adds the jets of one block to the listed positions of another. */
static inline void mf_scatter(const mf_jet_block *from, int channels, const int32_t *list,
                              int count, const mf_jet_block *to) {
  for (int row = 0; row < channels * mf_jet_size(from->order); ++row) {
    const double *source = from->jets + row * from->stride;
    double *sum = to->jets + row * to->stride;
    for (int i = 0; i < count; ++i)
      sum[list[i]] += source[i];
  }
}

#endif
