#include "field/methods/blended/blend.h"

#include "base/lanes.h"
#include "field/methods/blended/limiter.h"

#include <string.h>

typedef struct {
  mf_blender *blender;
  const mf_part *part;
  const mf_cover *cover;
  const mf_block *block;
  mf_box box; /* of the block */
} walk;

/* Copies the entries of a list whose x lies strictly between lo and hi, and counts them. */
static int filter(const double *x, double lo, double hi, const int32_t *from, int count,
                  int32_t *to) {
  int kept = 0, i = 0;
  for (; i + MF_LANES <= count; i += MF_LANES) {
    mf_vec v = {0};
    MF_UNROLLED_FOR (int lane = 0; lane < MF_LANES; ++lane)
      v[lane] = x[from[i + lane]];
    const unsigned outside = mf_at_most(v, mf_splat(lo)) | mf_at_most(mf_splat(hi), v);
    kept += mf_compress_indices(to + kept, ~outside & mf_lanes_before(0, MF_LANES),
                                *(const mf_indices *)(from + i));
  }
  for (; i < count; ++i) {
    const int32_t index = from[i];
    to[kept] = index;
    kept += (x[index] > lo) & (x[index] < hi);
  }
  return kept;
}

/* The quintic smoothstep of t and its derivatives with respect to x, where dt/dx = slope. */
MF_INLINE void ramp(mf_vec t, double slope, mf_vec jet[3]) {
  t = mf_min(mf_max(t, mf_splat(0)), mf_splat(1));
  const mf_vec bump = t * (1 - t);
  jet[0] = t * t * t * (10 + t * (6 * t - 15));
  jet[1] = 30 * slope * bump * bump;
  jet[2] = 60 * slope * slope * bump * (1 - 2 * t);
}

/* The weight is the product over the axes of a rising and a falling ramp. */
MF_INLINE void weigh(int order, const mf_patch *patch, const mf_blender *b, int i,
                     mf_vec w[MF_JET_SIZE]) {
  const int axes = order > 0 ? 3 : 0, pairs = order > 1 ? 3 : 0;
  mf_vec p[3][3];
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
    const mf_vec x = mf_load(b->weight.x[a] + i);
    const double steepness = patch->steepness[a];
    mf_vec up[3], down[3];
    ramp((x - patch->support.lo[a]) * steepness, steepness, up);
    ramp((patch->support.hi[a] - x) * steepness, -steepness, down);
    p[a][0] = up[0] * down[0];
    p[a][1] = up[1] * down[0] + up[0] * down[1];
    p[a][2] = up[2] * down[0] + 2 * up[1] * down[1] + up[0] * down[2];
  }
  w[0] = p[0][0] * p[1][0] * p[2][0];
  MF_UNROLLED_FOR (int a = 0; a < axes; ++a) {
    w[MF_GRADIENT + a] = p[0][a == 0] * p[1][a == 1] * p[2][a == 2];
    MF_UNROLLED_FOR (int c = a; c < pairs; ++c)
      w[mf_hessian_slot(a, c)] =
          p[0][(a == 0) + (c == 0)] * p[1][(a == 1) + (c == 1)] * p[2][(a == 2) + (c == 2)];
  }
}

/* The part of a slot of the jet of w s that does not involve the same slot of s. */
MF_INLINE mf_vec cross_terms(int slot, const mf_vec *w, const mf_vec *s) {
  static const int axes[MF_JET_SIZE][2] = {{0},    {0},    {0},    {0},    {1, 1},
                                           {1, 2}, {1, 3}, {2, 2}, {2, 3}, {3, 3}};
  if (slot < MF_HESSIAN)
    return slot ? w[slot] * s[0] : mf_splat(0);
  const int a = axes[slot][0], b = axes[slot][1];
  return w[slot] * s[0] + w[a] * s[b] + w[b] * s[a];
}

MF_INLINE void load_jet(int order, const mf_block *block, int channel, int i, mf_vec *jet) {
  MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
    jet[slot] = mf_load(mf_block_row(block, channel, slot) + i);
}

/* Turns the patch's jets s into those of w s, and writes those of w. */
MF_INLINE void multiply(int order, const mf_patch *patch, const mf_blender *b, int channels) {
  for (int i = 0; i < b->local.count; i += MF_LANES) {
    mf_vec w[MF_JET_SIZE], s[MF_JET_SIZE];
    weigh(order, patch, b, i, w);
    MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
      mf_store(mf_block_row(&b->weight, 0, slot) + i, w[slot]);
    for (int c = 0; c < channels; ++c) {
      load_jet(order, &b->local, c, i, s);
      MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
        mf_store(mf_block_row(&b->local, c, slot) + i, w[0] * s[slot] + cross_terms(slot, w, s));
    }
  }
}

/* Turns the jets of the sum of w s into those of the blend. */
MF_INLINE void divide(int order, const mf_blender *b, const mf_block *block, int channels) {
  for (int i = 0; i < block->count; i += MF_LANES) {
    mf_vec w[MF_JET_SIZE], s[MF_JET_SIZE];
    load_jet(order, &b->total, 0, i, w);
    const mf_vec inverse = 1 / mf_max(w[0], mf_splat(1e-300));
    for (int c = 0; c < channels; ++c) {
      load_jet(order, block, c, i, s);
      MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot) {
        s[slot] = (s[slot] - cross_terms(slot, w, s)) * inverse;
        mf_store(mf_block_row(block, c, slot) + i, s[slot]);
      }
    }
  }
}

static void scatter(const mf_block *from, int channels, const int32_t *list, int count,
                    const mf_block *to) {
  for (int row = 0; row < channels * mf_jet_size(from->order); ++row) {
    const double *source = from->jets + row * from->stride;
    double *sum = to->jets + row * to->stride;
    for (int i = 0; i < count; ++i)
      sum[list[i]] += source[i];
  }
}

static void evaluate_patch(mf_blender *b, const mf_part *part, int32_t patch) {
  mf_cover_load(part->geometry, &((const mf_cover *)part->geometry->plan)->patches[patch],
                &b->stencil);
  const mf_expansion fit = mf_patch_expansion(part, MF_LAYER_FIT, patch);
  MF_TUNED(mf_expansion_evaluate)(&fit, &b->stencil, &b->local);
  bool limited = false;
  for (int c = 0; c < fit.channels; ++c)
    limited |= fit.forms[c].limited;
  if (!limited)
    return;
  const mf_expansion linear = mf_patch_expansion(part, MF_LAYER_LINEAR, patch);
  mf_block there = b->local;
  there.jets = b->linear.jets;
  MF_TUNED(mf_expansion_evaluate)(&linear, &b->stencil, &there);
  mf_limiter_apply(&fit, &there, &b->local);
}

static void add_patch(const walk *w, int32_t index, const int32_t *list, int count,
                      int32_t *spare) {
  const mf_patch *patch = &w->cover->patches[index];
  mf_blender *b = w->blender;
  const int rank = b->stencil.rank, channels = w->part->channel_count;
  /* The cells above have already cut the list along most faces; on a lattice, along all. */
  for (int a = 0; a < rank && !w->part->geometry->is_lattice; ++a) {
    count = filter(w->block->x[a], patch->support.lo[a], patch->support.hi[a], list, count, spare);
    list = spare;
  }
  if (count == 0)
    return;
  for (int a = 0; a < rank; ++a) {
    const double *x = w->block->x[a];
    double *plain = b->weight.x[a];
    for (int i = 0; i < count; ++i)
      plain[i] = x[list[i]];
    mf_store(plain + count, mf_splat(patch->centre[a]));
    for (int i = 0; i < count; i += MF_LANES)
      mf_store(b->local.x[a] + i, (mf_load(plain + i) - patch->centre[a]) * patch->zoom);
  }
  b->local.count = count;
  evaluate_patch(b, w->part, index);
  if (b->local.order == 0)
    multiply(0, patch, b, channels);
  else if (b->local.order == 1)
    multiply(1, patch, b, channels);
  else
    multiply(2, patch, b, channels);
  scatter(&b->local, channels, list, count, w->block);
  scatter(&b->weight, 1, list, count, &b->total);
}

/* Adds the patches under a cell, always in the same order, to the listed positions. */
static void descend(const walk *w, const mf_cell *cell, const int32_t *list, int count,
                    int32_t *spare) {
  if (!cell->child) {
    add_patch(w, cell->patch, list, count, spare);
    return;
  }
  const int a = cell->axis;
  const double lo[2] = {-INFINITY, cell->upper_start}, hi[2] = {cell->lower_end, INFINITY};
  for (int side = 0; side < 2; ++side) {
    const mf_cell *child = &w->cover->cells[cell->child + side];
    if (w->box.lo[a] > lo[side] && w->box.hi[a] < hi[side]) {
      descend(w, child, list, count, spare);
    } else if (w->box.hi[a] > lo[side] && w->box.lo[a] < hi[side]) {
      const int kept = filter(w->block->x[a], lo[side], hi[side], list, count, spare);
      if (kept > 0)
        descend(w, child, spare, kept, spare + mf_padded(kept));
    }
  }
}

static mf_box box_of(const mf_block *block) {
  mf_box box;
  for (int a = 0; a < 3; ++a) {
    mf_store(block->x[a] + block->count, mf_splat(block->x[a][0]));
    mf_vec lo = mf_splat(INFINITY), hi = -lo;
    for (int i = 0; i < block->count; i += MF_LANES) {
      lo = mf_min(lo, mf_load(block->x[a] + i));
      hi = mf_max(hi, mf_load(block->x[a] + i));
    }
    box.lo[a] = -mf_largest(-lo);
    box.hi[a] = mf_largest(hi);
  }
  return box;
}

void MF_TUNED(mf_blend)(mf_blender *b, const mf_part *part, const mf_block *block) {
  const walk w = {b, part, part->geometry->plan, block, box_of(block)};
  const int channels = part->channel_count;
  const size_t bytes = sizeof(double) * (size_t)(block->stride * mf_jet_size(block->order));
  memset(block->jets, 0, bytes * (size_t)channels);
  memset(b->total.jets, 0, bytes);
  for (int i = 0; i < block->count; ++i)
    b->lists[i] = i;
  descend(&w, w.cover->cells, b->lists, block->count, b->lists + block->stride);
  if (block->order == 0)
    divide(0, b, block, channels);
  else if (block->order == 1)
    divide(1, b, block, channels);
  else
    divide(2, b, block, channels);
}
