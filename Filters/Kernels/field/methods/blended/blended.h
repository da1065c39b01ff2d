/* Blended RBF, the default method: one RBF system for each patch, joined by a partition of unity.
 */
#ifndef MF_FIELD_METHODS_BLENDED_BLENDED_H
#define MF_FIELD_METHODS_BLENDED_BLENDED_H

#include "field/geometry/method.h"

extern const mf_method_table mf_blended_rbf;

/* Its trials, on which Global RBF too chooses its basis. */
void *mf_prepare_patch_trials(mf_context *context, mf_arena **arena, const mf_geometry *geometry,
                              mf_basis largest);
mf_score mf_score_patch(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                        int count);

#endif
