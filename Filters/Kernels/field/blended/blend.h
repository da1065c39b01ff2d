/* Evaluates the partition of unity, sum_p w_p s_p / sum_p w_p, over the patches of a cover. */
#ifndef MF_FIELD_BLENDED_BLEND_H
#define MF_FIELD_BLENDED_BLEND_H

#include "field/blended/cover.h"
#include "field/method.h"

typedef struct {
  int terms;
  mf_form *forms;       /* [patch][channel] */
  double *coefficients; /* [patch][channel][centres + terms] */
} mf_blended_model;

static inline mf_expansion mf_patch_expansion(const mf_part *part, int64_t patch) {
  const mf_blended_model *model = part->model;
  const mf_cover *cover = part->geometry->plan;
  const int channels = part->channel_count;
  const int64_t before = cover->patches[patch].centres_before + patch * model->terms;
  return (mf_expansion){channels, model->terms, part->basis.shape, model->forms + patch * channels,
                        model->coefficients + before * channels};
}

typedef struct {
  mf_isa isa;
  mf_stencil stencil;
  int32_t *lists;   /* of the positions under a cell: one for each level */
  mf_block local;   /* the positions in one patch, and its jets there */
  mf_block weight;  /* the same positions before they are centred, and the patch's weight */
  mf_block total;   /* the sum of the weights, for the whole block */
} mf_blender;

MF_DECLARE_TUNED(void, mf_blend, mf_blender *blender, const mf_part *part, const mf_block *block);

#endif
