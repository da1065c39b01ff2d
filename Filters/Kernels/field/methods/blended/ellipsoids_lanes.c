/* With t the sum of the weights and T the full weight, the patches add
 *
 *     sum_p w_p s_p / N(t),     N(t) = t + T max(0, 1 - t / T)^3,
 *
 * which is their blend where t >= T, and fades to 0 with t. N is twice differentiable. */
#include "field/jets/jets_lanes.h"
#include "field/methods/blended/blend.h"
#include "search/chunks_lanes.h"

typedef struct {
  mf_blender *blender;
  const mf_part *part;
  const mf_ellipsoids *cover;
  const mf_patch_fits *fits;
  const mf_jet_block *block;
  mf_box box;
  int chunks;
  bool has_begun; /* the sums are cleared only once a patch is met */
} walk;

/* Bit i is set if chunk `first` + i meets the box. */
MF_INLINE unsigned chunks_meeting(const walk *w, int first, const mf_box *box) {
  const mf_blender *b = w->blender;
  unsigned meeting = mf_lanes_before(first, w->chunks);
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    meeting &= mf_at_most(mf_load(b->chunk_lo[a] + first), mf_splat(box->hi[a])) &
               mf_at_most(mf_splat(box->lo[a]), mf_load(b->chunk_hi[a] + first));
  return meeting;
}

static bool meets_a_chunk(const walk *w, const mf_box *box) {
  unsigned meeting = 0;
  for (int first = 0; !meeting && first < w->chunks; first += MF_LANES)
    meeting = chunks_meeting(w, first, box);
  return meeting != 0;
}

/* Appends a chunk's positions in the patch to the blender's, in the stencil's units. */
MF_INLINE int gather_chunk(const walk *w, const mf_ellipsoid *patch, int chunk, int kept) {
  const mf_jet_block *block = w->block;
  const mf_blender *b = w->blender;
  const mf_vec limit2 = mf_splat(w->cover->support * w->cover->support);
  const int end = (chunk + 1) * MF_CHUNK < block->count ? (chunk + 1) * MF_CHUNK : block->count;
  for (int i = chunk * MF_CHUNK; i < end; i += MF_LANES) {
    const mf_vec x[3] = {mf_load(block->x[0] + i) - patch->centre.x,
                         mf_load(block->x[1] + i) - patch->centre.y,
                         mf_load(block->x[2] + i) - patch->centre.z};
    mf_vec y[3];
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
      y[a] = patch->map.at[a][0] * x[0] + patch->map.at[a][1] * x[1] + patch->map.at[a][2] * x[2];
    const unsigned inside =
        mf_lanes_before(i, end) & mf_at_most(y[0] * y[0] + y[1] * y[1] + y[2] * y[2], limit2);
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
      mf_compress(b->local.x[a] + kept, inside, y[a]);
    kept += mf_compress_indices(b->lists + kept, inside, mf_indices_from(i));
  }
  return kept;
}

static int gather(const walk *w, mf_ellipsoid patch) {
  int kept = 0;
  for (int first = 0; first < w->chunks; first += MF_LANES)
    for (unsigned meeting = chunks_meeting(w, first, &patch.box); meeting; meeting &= meeting - 1)
      kept = gather_chunk(w, &patch, first + __builtin_ctz(meeting), kept);
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    mf_store(w->blender->local.x[a] + kept, mf_splat(0));
  return kept;
}

/* Stores a jet in the stencil's units as one in the frame's: M^T g, and M^T H M. */
MF_INLINE void store_mapped(int order, const mf_matrix *map, const mf_vec *jet,
                            const mf_jet_block *block, int channel, int i) {
  const int axes = order > 0 ? 3 : 0, pairs = order > 1 ? 3 : 0;
  mf_store(mf_jet_row(block, channel, 0) + i, jet[0]);
  MF_UNROLLED_FOR (int a = 0; a < axes; ++a) {
    mf_vec slope = {0}, column[3] = {{0}};
    MF_UNROLLED_FOR (int k = 0; k < 3; ++k) {
      slope += map->at[k][a] * jet[MF_GRADIENT + k];
      MF_UNROLLED_FOR (int j = 0; j < pairs; ++j)
        column[j] += map->at[k][a] * jet[mf_hessian_slot(j, k)];
    }
    mf_store(mf_jet_row(block, channel, MF_GRADIENT + a) + i, slope);
    MF_UNROLLED_FOR (int b = a; b < pairs; ++b)
      mf_store(mf_jet_row(block, channel, mf_hessian_slot(a, b)) + i,
               map->at[0][b] * column[0] + map->at[1][b] * column[1] + map->at[2][b] * column[2]);
  }
}

/* Turns the patch's jets s into those of w s, and writes those of w. */
MF_INLINE void multiply(int order, const walk *walker, const mf_ellipsoid *patch) {
  const mf_blender *b = walker->blender;
  const double sharpness = 1 / (walker->cover->support * walker->cover->support);
  const int axes = order > 0 ? 3 : 0, pairs = order > 1 ? 3 : 0;
  for (int i = 0; i < b->local.count; i += MF_LANES) {
    const mf_vec y[3] = {mf_load(b->local.x[0] + i), mf_load(b->local.x[1] + i),
                         mf_load(b->local.x[2] + i)};
    const mf_vec rest =
        mf_max(1 - sharpness * (y[0] * y[0] + y[1] * y[1] + y[2] * y[2]), mf_splat(0));
    const mf_vec slope = -6 * sharpness * rest * rest, bend = 24 * sharpness * sharpness * rest;
    mf_vec w[MF_JET_SIZE], s[MF_JET_SIZE], product[MF_JET_SIZE];
    w[0] = rest * rest * rest;
    MF_UNROLLED_FOR (int a = 0; a < axes; ++a) {
      w[MF_GRADIENT + a] = slope * y[a];
      MF_UNROLLED_FOR (int c = a; c < pairs; ++c)
        w[mf_hessian_slot(a, c)] = bend * y[a] * y[c] + (a == c ? slope : mf_splat(0));
    }
    store_mapped(order, &patch->map, w, &b->weight, 0, i);
    for (int c = 0; c < walker->fits->channels; ++c) {
      mf_load_jet(order, &b->local, c, i, s);
      MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
        product[slot] = w[0] * s[slot] + mf_cross_terms(slot, w, s);
      store_mapped(order, &patch->map, product, &b->local, c, i);
    }
  }
}

static void add_patch(walk *w, int64_t index) {
  const mf_ellipsoid *patch = &w->cover->patches.items[index];
  mf_blender *b = w->blender;
  if ((b->local.count = gather(w, *patch)) == 0)
    return;
  if (!w->has_begun) {
    mf_jet_block_clear(&b->sum, w->fits->channels, w->block->count);
    mf_jet_block_clear(&b->total, 1, w->block->count);
    w->has_begun = true;
  }
  mf_ellipsoid_load(w->cover, index, &b->stencil);
  mf_evaluate_patch(b->isa, w->part, w->fits, (mf_patch_place){index, index * w->cover->capacity},
                    &b->stencil, &b->local, &b->linear);
  MF_WITH_ORDER(b->local.order, multiply, w, patch);
  mf_scatter(&b->local, w->fits->channels, b->lists, b->local.count, &b->sum);
  mf_scatter(&b->weight, 1, b->lists, b->local.count, &b->total);
}

/* Adds a run of patches, always in the same order. */
static void descend(walk *w, int64_t index, int64_t first, int64_t patches) {
  const mf_box *box = &w->cover->boxes[index];
  if (!mf_boxes_meet(box, &w->box))
    return;
  if (patches == 1) {
    add_patch(w, first);
  } else if (meets_a_chunk(w, box)) {
    descend(w, 2 * index + 1, first, patches / 2);
    descend(w, 2 * index + 2, first + patches / 2, patches - patches / 2);
  }
}

static void measure_chunks(walk *w) {
  for (int begin = 0; begin < w->block->count; begin += MF_CHUNK, ++w->chunks) {
    const int end = begin + MF_CHUNK < w->block->count ? begin + MF_CHUNK : w->block->count;
    const mf_box box = mf_box_of_positions(w->block->x, begin, end);
    for (int a = 0; a < 3; ++a)
      w->blender->chunk_lo[a][w->chunks] = box.lo[a],
      w->blender->chunk_hi[a][w->chunks] = box.hi[a];
    mf_box_join(&w->box, &box);
  }
}

MF_INLINE void add_faded(int order, const walk *w, const mf_jet_block *share) {
  const mf_blender *b = w->blender;
  const double full = w->cover->full_weight;
  for (int i = 0; i < w->block->count; i += MF_LANES) {
    mf_vec t[MF_JET_SIZE], lack[MF_JET_SIZE], divisor[MF_JET_SIZE], s[MF_JET_SIZE];
    mf_load_jet(order, &b->total, 0, i, t);
    const mf_vec u = mf_max(1 - t[0] / full, mf_splat(0));
    mf_jet_through(order, (mf_vec[3]){full * u * u * u, -3 * u * u, 6 / full * u}, t, lack);
    MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
      divisor[slot] = t[slot] + lack[slot];
    const mf_vec inverse = 1 / divisor[0];
    for (int c = 0; c < w->fits->channels; ++c) {
      mf_load_jet(order, &b->sum, c, i, s);
      mf_divide_jet(order, divisor, inverse, s);
      MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot) {
        double *row = mf_jet_row(w->block, c, slot) + i;
        mf_store(row, mf_load(row) + s[slot]);
      }
    }
    if (share) {
      mf_divide_jet(order, divisor, inverse, lack);
      mf_store_jet(order, lack, share, 0, i);
    }
  }
}

void MF_TUNED(mf_add_ellipsoids)(mf_blender *b, const mf_part *part, const mf_ellipsoids *cover,
                                 const mf_patch_fits *fits, const mf_jet_block *block,
                                 const mf_jet_block *share) {
  walk w = {b, part, cover, fits, block, .box = mf_box_empty()};
  measure_chunks(&w);
  if (cover->patches.count > 0)
    descend(&w, 0, 0, cover->patches.count);
  if (w.has_begun) {
    MF_WITH_ORDER(block->order, add_faded, &w, share);
  } else if (share) {
    mf_jet_block_clear(share, 1, block->count);
    for (int i = 0; i < block->count; ++i)
      share->jets[i] = 1;
  }
}
