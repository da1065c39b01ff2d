#include "field/methods/blended/blend.h"

#include "field/jets/jets_lanes.h"
#include "search/chunks_lanes.h"

typedef struct {
  mf_blender *blender;
  const mf_part *part;
  const mf_cover *cover;
  const mf_jet_block *block;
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

/* The weight is the product over the axes of a rising and a falling ramp. */
MF_INLINE void weigh(int order, const mf_patch *patch, const mf_blender *b, int i,
                     mf_vec w[MF_JET_SIZE]) {
  const int axes = order > 0 ? 3 : 0, pairs = order > 1 ? 3 : 0;
  mf_vec p[3][3];
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
    const mf_vec x = mf_load(b->weight.x[a] + i);
    const double steepness = patch->steepness[a];
    mf_vec up[3], down[3];
    mf_ramp((x - patch->support.lo[a]) * steepness, steepness, up);
    mf_ramp((patch->support.hi[a] - x) * steepness, -steepness, down);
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

/* Turns the patch's jets s into those of w s, and writes those of w. */
MF_INLINE void multiply(int order, const mf_patch *patch, const mf_blender *b, int channels) {
  for (int i = 0; i < b->local.count; i += MF_LANES) {
    mf_vec w[MF_JET_SIZE], s[MF_JET_SIZE];
    weigh(order, patch, b, i, w);
    mf_store_jet(order, w, &b->weight, 0, i);
    for (int c = 0; c < channels; ++c) {
      mf_load_jet(order, &b->local, c, i, s);
      MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
        mf_store(mf_jet_row(&b->local, c, slot) + i, w[0] * s[slot] + mf_cross_terms(slot, w, s));
    }
  }
}

static void add_patch(const walk *w, int32_t index, const int32_t *list, int count,
                      int32_t *spare) {
  const mf_patch *patch = &w->cover->patches[index];
  mf_blender *b = w->blender;
  const int rank = b->stencil.rank, channels = patch->is_uneven ? 0 : w->part->channel_count;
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
  if (!patch->is_uneven) {
    mf_cover_load(w->part->geometry, patch, &b->stencil);
    mf_evaluate_patch(b->isa, w->part, &((const mf_blended_model *)w->part->model)->boxes,
                      (mf_patch_place){index, patch->centres_before}, &b->stencil, &b->local,
                      &b->linear);
  }
  MF_WITH_ORDER(b->local.order, multiply, patch, b, channels);
  if (patch->is_uneven)
    mf_scatter(&b->weight, 1, list, count, &b->uneven.share);
  mf_scatter(&b->local, channels, list, count, w->block);
  mf_scatter(&b->weight, 1, list, count, &b->total);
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

void MF_TUNED(mf_blend_boxes)(mf_blender *b, const mf_part *part, const mf_jet_block *block) {
  const walk w = {b, part, part->geometry->plan, block,
                  mf_box_of_positions(block->x, 0, block->count)};
  const int has_levels = w.cover->levels.count > 0;
  if (block->count == 0)
    return;
  mf_jet_block_clear(block, part->channel_count, block->count);
  mf_jet_block_clear(&b->total, 1, block->count);
  mf_jet_block_clear(&b->uneven.share, has_levels, block->count);
  for (int i = 0; i < block->count; ++i)
    b->lists[i] = i;
  descend(&w, w.cover->cells, b->lists, block->count, b->lists + block->stride);
  MF_WITH_ORDER(block->order, mf_divide_block, &b->total, block, part->channel_count, block->count);
  if (has_levels)
    MF_WITH_ORDER(block->order, mf_divide_block, &b->total, &b->uneven.share, 1, block->count);
}
