/* The default method on a mesh. Each node gets a gradient from a cubic that is fitted to the
 * samples a few edges away (nodal.h). Each element gets the cubic Hermite interpolant of its nodes,
 * whose slopes are limited where the samples are rough (basis.h). Neighbouring elements agree in
 * value on their faces, and a C2 partition of unity rounds off the remaining creases
 * (elements_lanes.c). */
#ifndef MF_FIELD_METHODS_HERMITE_HERMITE_H
#define MF_FIELD_METHODS_HERMITE_HERMITE_H

#include "field/cells/locator.h"
#include "field/geometry/method.h"
#include "field/methods/hermite/basis.h"

typedef struct {
  mf_nodal *nodal;    /* [node][channel] */
  double *at_centres; /* [sample][channel], if the samples are at the cells */
  mf_element_basis bases[MF_SHAPES];
  /* The channel is a quadratic, and so is not held to the samples' range. */
  bool is_quadratic[MF_MAX_CHANNELS];
} mf_hermite_model;

typedef struct {
  mf_locator *locator;
  mf_jet_block local; /* an element's weighted jets at its pairs, and last those of its weight */
  mf_jet_block total; /* the sum of the weights */
} mf_hermite_scratch;

/* Adds the weighted elements of the locator's pairs to the block, and their weights to the total.
 */
MF_DECLARE_TUNED(void, mf_add_elements, const mf_hermite_scratch *scratch, const mf_part *part,
                 const mf_jet_block *block);
MF_DECLARE_TUNED(void, mf_divide_by_weights, const mf_hermite_scratch *scratch, const mf_part *part,
                 const mf_jet_block *block);

extern const mf_method_table mf_hermite_elements;

#endif
