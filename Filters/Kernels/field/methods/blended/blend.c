#include "field/methods/blended/blend.h"

#include "field/jets/dual.h"
#include "field/methods/blended/limiter.h"

static mf_remainder remainder_create(mf_context *context, mf_arena **arena, int capacity, int order,
                                     int channels) {
  return (mf_remainder){mf_jet_block_create(context, arena, capacity, order, 1),
                        mf_jet_block_create(context, arena, capacity, order, channels),
                        mf_arena_take(context, arena, capacity, sizeof(int32_t))};
}

mf_blender *mf_blender_create(mf_context *context, mf_arena **arena, const mf_part *part,
                              const mf_jet_block *like) {
  const mf_cover *cover = part->geometry->plan;
  const mf_levels *levels = &cover->levels;
  mf_blender *b = mf_arena_take(context, arena, 1, sizeof *b);
  if (!b)
    return NULL;
  int largest = cover->capacity;
  for (int l = 0; l <= levels->count; ++l) {
    const mf_ellipsoids *e =
        l < levels->count ? &levels->levels[l].cover : &levels->stretched.cover;
    largest = e->capacity > largest ? e->capacity : largest;
  }
  const int capacity = (int)like->stride - MF_PAD, order = like->order,
            channels = part->channel_count;
  const bool is_stretched = levels->stretched.cover.patches.count > 0;
  b->isa = context->isa;
  mf_stencil_prepare(context, arena, part->geometry->frame.rank, largest, &b->stencil);
  b->lists = mf_arena_take(context, arena, like->stride * (cover->depth + 2), sizeof(int32_t));
  b->local = mf_jet_block_create(context, arena, capacity, order, channels);
  b->linear = mf_jet_block_create(context, arena, capacity, order, channels);
  b->weight = mf_jet_block_create(context, arena, capacity, order, 1);
  b->total = mf_jet_block_create(context, arena, capacity, order, 1);
  if (levels->count > 0 || is_stretched) {
    b->sum = mf_jet_block_create(context, arena, capacity, order, channels);
    const int chunks = mf_padded(capacity / MF_CHUNK + 1);
    double *ends = mf_arena_take(context, arena, 6LL * chunks, sizeof *ends);
    for (int a = 0; ends && a < 3; ++a)
      b->chunk_lo[a] = ends + 2 * a * chunks, b->chunk_hi[a] = b->chunk_lo[a] + chunks;
  }
  if (levels->count > 0 && cover->has_even)
    b->uneven = remainder_create(context, arena, capacity, order, channels);
  if (is_stretched)
    b->unstretched = remainder_create(context, arena, capacity, order, channels);
  return b;
}

static mf_dual dual_at(const mf_jet_block *block, int channel, int i) {
  mf_dual dual = {{0}};
  for (int slot = 0; slot < mf_jet_size(block->order); ++slot)
    dual.at[slot] = mf_jet_row(block, channel, slot)[i];
  return dual;
}

/* The one patch of the coarsest level, whose map is a multiple of the identity. */
static void evaluate_coarsest(mf_blender *b, const mf_part *part, const mf_ellipsoids *cover,
                              const mf_patch_fits *fits, const mf_jet_block *block) {
  const mf_ellipsoid *patch = cover->patches.items;
  mf_ellipsoid_load(cover, 0, &b->stencil);
  b->stencil.zoom = patch->map.at[0][0];
  mf_jet_block local = *block;
  for (int a = 0; a < 3; ++a) {
    const double centre = MF_TRIPLE(patch->centre)[a], zoom = b->stencil.zoom;
    local.x[a] = b->local.x[a];
    for (int i = 0; i < block->count; ++i)
      local.x[a][i] = (block->x[a][i] - centre) * zoom;
  }
  mf_evaluate_patch(b->isa, part, fits, (mf_patch_place){0}, &b->stencil, &local, &b->linear);
}

void mf_blend_levels(mf_blender *b, const mf_part *part, int finest, const mf_jet_block *block) {
  const mf_levels *levels = &((const mf_cover *)part->geometry->plan)->levels;
  const mf_patch_fits *fits = ((const mf_blended_model *)part->model)->levels;
  const int coarsest = levels->count - 1;
  evaluate_coarsest(b, part, &levels->levels[coarsest].cover, &fits[coarsest], block);
  for (int l = coarsest - 1; l >= finest; --l)
    MF_DISPATCH(b->isa, mf_add_ellipsoids)
  (b, part, &levels->levels[l].cover, &fits[l], block, NULL);
  if (finest == 0 && mf_may_limit(part->geometry, part->basis)) {
    const mf_expansion fit = mf_patch_expansion(&fits[coarsest], MF_LAYER_FIT, (mf_patch_place){0});
    mf_limit_to_range(part, &fit, levels->levels[coarsest].cover.capacity, block);
  }
}

/* False if no position has a share left. */
static bool gather(const mf_jet_block *block, mf_remainder *r) {
  int count = 0;
  for (int i = 0; i < block->count; ++i) {
    r->places[count] = i;
    count += r->share.jets[i] != 0;
  }
  for (int a = 0; a < 3; ++a)
    for (int i = 0; i < count; ++i)
      r->rest.x[a][i] = block->x[a][r->places[i]];
  r->rest.count = count;
  return count > 0;
}

static void add_remainder(const mf_remainder *r, int channels, const mf_jet_block *block) {
  for (int c = 0; c < channels; ++c) {
    double *values = mf_jet_row(block, c, 0);
    const double *rest = mf_jet_row(&r->rest, c, 0);
    for (int i = 0; block->order == 0 && i < r->rest.count; ++i)
      values[r->places[i]] += r->share.jets[r->places[i]] * rest[i];
    for (int i = 0; block->order > 0 && i < r->rest.count; ++i) {
      const mf_dual product =
          mf_dual_times(dual_at(&r->share, 0, r->places[i]), dual_at(&r->rest, c, i));
      for (int slot = 0; slot < mf_jet_size(block->order); ++slot)
        values[slot * block->stride + r->places[i]] += product.at[slot];
    }
  }
}

static void blend_unstretched(mf_blender *b, const mf_part *part, const mf_jet_block *block) {
  const mf_cover *cover = part->geometry->plan;
  if (!cover->has_even) {
    mf_blend_levels(b, part, 0, block);
    return;
  }
  MF_DISPATCH(b->isa, mf_blend_boxes)(b, part, block);
  if (cover->levels.count > 0 && gather(block, &b->uneven)) {
    mf_blend_levels(b, part, 0, &b->uneven.rest);
    add_remainder(&b->uneven, part->channel_count, block);
  }
}

void mf_blend(mf_blender *b, const mf_part *part, const mf_jet_block *block) {
  const mf_ellipsoids *stretched =
      &((const mf_cover *)part->geometry->plan)->levels.stretched.cover;
  if (stretched->patches.count == 0) {
    blend_unstretched(b, part, block);
    return;
  }
  mf_jet_block_clear(block, part->channel_count, block->count);
  MF_DISPATCH(b->isa, mf_add_ellipsoids)
  (b, part, stretched, &((const mf_blended_model *)part->model)->stretched, block,
   &b->unstretched.share);
  if (gather(block, &b->unstretched)) {
    blend_unstretched(b, part, &b->unstretched.rest);
    add_remainder(&b->unstretched, part->channel_count, block);
  }
}
