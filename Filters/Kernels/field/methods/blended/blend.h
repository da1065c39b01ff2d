/* Evaluates the partition of unity, sum_p w_p s_p / sum_p w_p, over the patches of a cover. */
#ifndef MF_FIELD_METHODS_BLENDED_BLEND_H
#define MF_FIELD_METHODS_BLENDED_BLEND_H

#include "field/methods/blended/cover.h"
#include "field/methods/method.h"

/* The patches' fits, and the Linear fits that the overshoot limiter holds some of them near. */
typedef enum { MF_LAYER_FIT, MF_LAYER_LINEAR } mf_layer;

typedef struct {
  struct {
    int terms;
    mf_form *forms;       /* [patch][channel] */
    double *coefficients; /* [patch][channel][centres + terms] */
  } layers[2];
} mf_blended_model;

static inline mf_expansion mf_patch_expansion(const mf_part *part, mf_layer layer, int64_t patch) {
  const mf_blended_model *model = part->model;
  const mf_cover *cover = part->geometry->plan;
  const int channels = part->channel_count, terms = model->layers[layer].terms;
  const int64_t before = cover->patches[patch].centres_before + patch * terms;
  return (mf_expansion){channels, terms, part->basis.shape,
                        model->layers[layer].forms + patch * channels,
                        model->layers[layer].coefficients + before * channels};
}

typedef struct {
  mf_isa isa;
  mf_stencil stencil;
  int32_t *lists;  /* of the positions under a cell: one for each level */
  mf_block local;  /* the positions in one patch, and its jets there */
  mf_block linear; /* the jets of the Linear layer there */
  mf_block weight; /* the same positions before they are centred, and the patch's weight */
  mf_block total;  /* the sum of the weights, for the whole block */
} mf_blender;

MF_DECLARE_TUNED(void, mf_blend, mf_blender *blender, const mf_part *part, const mf_block *block);

#endif
