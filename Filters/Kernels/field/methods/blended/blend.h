/* Evaluates the blended method: a partition of unity, sum_p w_p s_p / sum_p w_p, over its boxes.
 * Uneven boxes take the field of the levels for their s_p, and patches with their own metric
 * replace that blend where they have weight. */
#ifndef MF_FIELD_METHODS_BLENDED_BLEND_H
#define MF_FIELD_METHODS_BLENDED_BLEND_H

#include "field/methods/blended/cover.h"
#include "field/methods/blended/patch_fits.h"

typedef struct {
  mf_patch_fits boxes, levels[MF_MAX_LEVELS], stretched;
} mf_blended_model;

/* The positions of a block at which the patches so far leave some weight to a fallback field. */
typedef struct {
  mf_jet_block share; /* that weight, for the whole block */
  mf_jet_block rest;  /* those positions, and that field there */
  int32_t *places;
} mf_remainder;

typedef struct {
  mf_isa isa;
  mf_stencil stencil;
  int32_t *lists;      /* of the positions under a cell: one for each depth */
  mf_jet_block local;  /* the positions in one patch, and its jets there */
  mf_jet_block linear; /* the jets of the Linear layer there */
  mf_jet_block weight; /* the same positions before they are centred, and the patch's weight */
  mf_jet_block total;  /* the sum of the weights, for the whole block */
  mf_jet_block sum;    /* of a level's weighted patches, for the whole block */
  double *chunk_lo[3], *chunk_hi[3]; /* the boxes of the chunks of a block: see chunks_lanes.h */
  mf_remainder uneven, unstretched;
} mf_blender;

/* For blocks whose size and order are at most those of `like`. */
mf_blender *mf_blender_create(mf_context *context, mf_arena **arena, const mf_part *part,
                              const mf_jet_block *like);
void mf_blend(mf_blender *blender, const mf_part *part, const mf_jet_block *block);
/* Fills the block with the sum of the levels from `finest` on. */
void mf_blend_levels(mf_blender *blender, const mf_part *part, int finest,
                     const mf_jet_block *block);

/* Fills the block with the even boxes' share of the blend, and uneven.share with the others'
 * weight. */
MF_DECLARE_TUNED(void, mf_blend_boxes, mf_blender *blender, const mf_part *part,
                 const mf_jet_block *block);

/* Adds the blend of some patches to the block, faded out where their weights add up to less than
 * full. `share` is optional, and gets 1 less the fade. */
MF_DECLARE_TUNED(void, mf_add_ellipsoids, mf_blender *blender, const mf_part *part,
                 const mf_ellipsoids *cover, const mf_patch_fits *fits, const mf_jet_block *block,
                 const mf_jet_block *share);

#endif
