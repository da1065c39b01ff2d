/* A batch of nearby positions, and the jets (values and derivatives) of some channels there. */
#ifndef MF_FIELD_JETS_JET_BLOCK_H
#define MF_FIELD_JETS_JET_BLOCK_H

#include "base/memory.h"

#include <stddef.h>
#include <string.h>

/* The slots of a jet are f; x, y, z; xx, xy, xz, yy, yz, zz. */
enum { MF_GRADIENT = 1, MF_HESSIAN = 4, MF_JET_SIZE = 10 };

static inline int mf_jet_size(int order) { return order < 2 ? 1 + 3 * order : MF_JET_SIZE; }
static inline int mf_hessian_slot(int a, int b) { return MF_HESSIAN + a + b + (a > 0 && b > 0); }

/* How often a slot is differentiated along an axis. */
static inline int mf_order_along(int slot, int axis) {
  static const char orders[3][MF_JET_SIZE] = {{0, 1, 0, 0, 2, 1, 1, 0, 0, 0},
                                              {0, 0, 1, 0, 0, 1, 0, 2, 1, 0},
                                              {0, 0, 0, 1, 0, 0, 1, 0, 1, 2}};
  return orders[axis][slot];
}

/* Turns the jet of a function into that of its quotient by another. */
static inline void mf_jet_divide(int order, const double *divisor, double *jet) {
  jet[0] /= divisor[0];
  for (int a = MF_GRADIENT; order > 0 && a < MF_HESSIAN; ++a)
    jet[a] = (jet[a] - divisor[a] * jet[0]) / divisor[0];
  for (int a = 0; order > 1 && a < 3; ++a)
    for (int b = a; b < 3; ++b) {
      const int slot = mf_hessian_slot(a, b), i = MF_GRADIENT + a, j = MF_GRADIENT + b;
      jet[slot] = (jet[slot] - divisor[slot] * jet[0] - divisor[i] * jet[j] - divisor[j] * jet[i]) /
                  divisor[0];
    }
}

typedef struct {
  int count;
  int order; /* of the highest derivative */
  ptrdiff_t stride;
  double *x[3];
  double *jets; /* [channel][slot][stride] */
  const struct mf_locator
      *located; /* null, or one that has found these very positions in the cells */
} mf_jet_block;

static inline mf_jet_block mf_jet_block_create(mf_context *context, mf_arena **arena, int capacity,
                                               int order, int channels) {
  mf_jet_block block = {.order = order, .stride = mf_padded(capacity) + MF_PAD};
  for (int a = 0; a < 3; ++a)
    block.x[a] = mf_arena_take(context, arena, block.stride, sizeof(double));
  block.jets =
      mf_arena_take(context, arena, block.stride * channels * mf_jet_size(order), sizeof(double));
  return block;
}

static inline double *mf_jet_row(const mf_jet_block *block, int channel, int slot) {
  return block->jets + block->stride * (channel * mf_jet_size(block->order) + slot);
}

/* Sets the jets at the first `count` positions, and their padding, to 0. */
static inline void mf_jet_block_clear(const mf_jet_block *block, int channels, int count) {
  for (int row = 0; row < channels * mf_jet_size(block->order); ++row)
    memset(block->jets + row * block->stride, 0, sizeof(double) * (size_t)mf_padded(count));
}

#endif
