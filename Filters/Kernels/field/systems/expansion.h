/* Evaluates sum_j lambda_j kernel(|x - x_j|) + polynomial(x), with its derivatives. */
#ifndef MF_FIELD_SYSTEMS_EXPANSION_H
#define MF_FIELD_SYSTEMS_EXPANSION_H

#include "field/jets/jet_block.h"
#include "field/systems/radial.h"
#include "field/systems/stencil.h"

/* The fit of several channels on one stencil. */
typedef struct {
  int channels, terms;
  double shape;
  mf_kernel_form *forms; /* [channel] */
  double *coefficients;  /* [channel][centres + terms] */
} mf_expansion;

/* Positions are in the stencil's units, and derivatives in the units that it was zoomed from. */
MF_DECLARE_TUNED(void, mf_expansion_evaluate, const mf_expansion *expansion,
                 const mf_stencil *stencil, const mf_jet_block *block);

#endif
