/* Scores a basis on a lattice by what it is used for there: enlarging. A trial fits every second
 * node and predicts the ones between. Leaving out one node at a time would not do: in a stack of
 * thick slices its own slice predicts it, and that says nothing about filling in between them. */
#ifndef MF_FIELD_METHODS_BLENDED_HALVING_H
#define MF_FIELD_METHODS_BLENDED_HALVING_H

#include "field/methods/blended/cover.h"
#include "field/systems/solver.h"

/* The most nodes that a trial predicts. */
enum { MF_HALVING_TARGETS = 8 * MF_CELL_STEPS * MF_CELL_STEPS * MF_CELL_STEPS };

/* True for a lattice with an axis long enough to hold a stencil of every second node. */
bool mf_can_halve(const mf_geometry *geometry);

/* The solver's stencil must hold the patch. `targets` is scratch. */
mf_score mf_score_halved(const mf_geometry *geometry, mf_solver *solver, mf_jet_block *targets,
                         mf_basis basis, const mf_channel *channels, int count);

#endif
