/* Evaluates sum_j lambda_j kernel(|x - x_j|) + polynomial(x), with its derivatives. */
#ifndef MF_FIELD_RBF_EXPANSION_H
#define MF_FIELD_RBF_EXPANSION_H

#include "field/block.h"
#include "field/rbf/radial.h"
#include "field/rbf/stencil.h"

/* The fit of several channels on one stencil. */
typedef struct {
  int channels, terms;
  double shape;
  mf_form *forms;       /* [channel] */
  double *coefficients; /* [channel][centres + terms] */
} mf_expansion;

/* Positions are in the stencil's units, and derivatives in the units that it was zoomed from. */
MF_DECLARE_TUNED(void, mf_expansion_evaluate, const mf_expansion *expansion,
                 const mf_stencil *stencil, const mf_block *block);

#endif
