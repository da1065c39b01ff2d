/* Tells even boxes, which have samples all around them, from uneven ones. An uneven box has no fit
 * of its own: the multilevel field (levels.h) takes its place in the blend. */
#ifndef MF_FIELD_METHODS_BLENDED_GAPS_H
#define MF_FIELD_METHODS_BLENDED_GAPS_H

#include "field/methods/blended/cover.h"

/* Before any box is made: true if hardly any could be even, as along lines or on a surface. */
bool mf_is_nowhere_even(mf_context *context, const mf_geometry *geometry);

/* Once the cells are split: true if one of them lies in a void. */
bool mf_has_void(mf_context *context, const mf_geometry *geometry, const mf_cover *cover);

/* Once the stencils are filled: true if many have large empty spaces, as between close lines. */
bool mf_is_gappy(mf_context *context, const mf_geometry *geometry, const mf_cover *cover);

/* Sets each patch's is_uneven, each cell's has_uneven, and the cover's has_even. */
bool mf_mark_uneven(mf_context *context, const mf_geometry *geometry, mf_cover *cover);

/* True if an uneven patch may have weight in the box. */
bool mf_meets_uneven(const mf_cover *cover, const mf_box *box);

#endif
