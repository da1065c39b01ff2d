/* Arithmetic on functions of position that carries their first and second derivatives along. */
#ifndef MF_FIELD_JETS_DUAL_H
#define MF_FIELD_JETS_DUAL_H

#include "field/jets/jet_block.h"

#include <math.h>

typedef struct {
  double at[MF_JET_SIZE];
} mf_dual;

#define MF_FOR_HESSIAN(a, b)                                                                       \
  _Pragma("GCC unroll 3") for (int a = 0; (a) < 3; ++(a))     /* NOLINT */                         \
      _Pragma("GCC unroll 3") for (int b = a; (b) < 3; ++(b)) /* NOLINT */

/* One position of a row of a block. The derivatives that it lacks are 0. */
static inline mf_dual mf_load_dual(const mf_jet_block *block, int row, int i) {
  mf_dual x = {{0}};
  for (int slot = 0; slot < mf_jet_size(block->order); ++slot)
    x.at[slot] = mf_jet_row(block, row, slot)[i];
  return x;
}

static inline void mf_store_dual(const mf_jet_block *block, int row, int i, mf_dual x) {
  for (int slot = 0; slot < mf_jet_size(block->order); ++slot)
    mf_jet_row(block, row, slot)[i] = x.at[slot];
}

/* x + factor y */
static inline mf_dual mf_dual_along(mf_dual x, double factor, mf_dual y) {
  for (int slot = 0; slot < MF_JET_SIZE; ++slot)
    x.at[slot] += factor * y.at[slot];
  return x;
}

/* sum + x y */
static inline mf_dual mf_dual_add_product(mf_dual sum, mf_dual x, mf_dual y) {
  sum.at[0] += x.at[0] * y.at[0];
  for (int slot = 1; slot < MF_JET_SIZE; ++slot)
    sum.at[slot] += x.at[0] * y.at[slot] + x.at[slot] * y.at[0];
  MF_FOR_HESSIAN(a, b)
  sum.at[mf_hessian_slot(a, b)] += x.at[1 + a] * y.at[1 + b] + x.at[1 + b] * y.at[1 + a];
  return sum;
}

static inline mf_dual mf_dual_times(mf_dual x, mf_dual y) {
  return mf_dual_add_product((mf_dual){{0}}, x, y);
}

/* g(x), given g and its first two derivatives at the value of x. */
static inline mf_dual mf_dual_through(const double g[3], mf_dual x) {
  mf_dual y = mf_dual_along((mf_dual){{0}}, g[1], x);
  y.at[0] = g[0];
  MF_FOR_HESSIAN(a, b)
  y.at[mf_hessian_slot(a, b)] += g[2] * x.at[1 + a] * x.at[1 + b];
  return y;
}

static inline mf_dual mf_dual_power(mf_dual x, double p) {
  const double v = x.at[0], g = pow(v, p);
  return mf_dual_through((double[3]){g, p * g / v, p * (p - 1) * g / (v * v)}, x);
}

static inline mf_dual mf_dual_inner(const mf_dual x[3], const mf_dual y[3]) {
  return mf_dual_add_product(mf_dual_add_product(mf_dual_times(x[0], y[0]), x[1], y[1]), x[2],
                             y[2]);
}

#endif
