/* The far field. It keeps every field tame outside its samples' box, whatever the method:
 *
 *     field(u) = mean + fade(u) (fit(clamp(u)) - mean).
 *
 * `clamp` is the identity up to a margin around the box and then levels off, so the fit is never
 * asked far from its samples. `fade` falls from 1 to 0 over two box widths. Both are C2. */
#ifndef MF_FIELD_GEOMETRY_FAR_FIELD_H
#define MF_FIELD_GEOMETRY_FAR_FIELD_H

#include "field/jets/jet_block.h"
#include "search/box.h"

typedef struct {
  mf_box plain;   /* where nothing is changed */
  mf_box clamped; /* where clamp(u) can lie */
  double margin[3];
  double fade_length;
} mf_far_field;

mf_far_field mf_far_field_around(const mf_box *box, int rank, const double margin[3]);

/* Writes clamp(u) to the block's positions. False if it is the identity for all of them. */
bool mf_far_field_clamp(const mf_far_field *far_field, double *const u[3],
                        const mf_jet_block *block);

/* Turns the jets of fit - mean at the clamped positions into those of field - mean at u. */
void mf_far_field_fade(const mf_far_field *far_field, double *const u[3], int channels,
                       const mf_jet_block *block);

#endif
