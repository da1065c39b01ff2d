/* On rough or noisy values a smooth kernel overshoots on the finest levels, so those use Linear
 * instead. */
#ifndef MF_FIELD_METHODS_BLENDED_ROUGH_LEVELS_H
#define MF_FIELD_METHODS_BLENDED_ROUGH_LEVELS_H

#include "field/choice/trials.h"
#include "field/methods/blended/cover.h"

/* Sets rough_levels in a basis that was chosen on the holdouts. */
bool mf_choose_rough_levels(mf_context *context, const mf_trial_data *data, mf_choice *choice);

static inline mf_basis mf_rough_basis(const mf_geometry *g, mf_basis basis) {
  return (mf_basis){MF_KERNEL_LINEAR, .degree = g->options.degree < 0 ? 0 : basis.degree};
}

/* The boxes, and the patches with their own metric, count as level 0. */
static inline mf_basis mf_basis_on_level(const mf_part *part, int level) {
  return level < part->basis.rough_levels ? mf_rough_basis(part->geometry, part->basis)
                                          : part->basis;
}

#endif
