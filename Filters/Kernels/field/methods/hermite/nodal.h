/* Fits a cubic to a node's rings by weighted least squares. That is the same in any linear metric,
 * and the weights go by rings, so stretched cells need no care. On a surface it is a function of
 * the tangent plane. What a quadratic leaves unexplained tells how rough the samples are. */
#ifndef MF_FIELD_METHODS_HERMITE_NODAL_H
#define MF_FIELD_METHODS_HERMITE_NODAL_H

#include "field/methods/hermite/basis.h"
#include "field/methods/hermite/rings.h"
#include "field/rbf/monomials.h"
#include "field/tuning.h"

enum { MF_CUBIC_TERMS = 20, MF_NODAL_COLUMNS = 40 }; /* the terms and the channels, padded */

typedef struct {
  mf_isa isa;
  const mf_tuning *tuning;
  const mf_channel *channels;
  int channel_count;
  mf_rings rings;
  mf_monomial monomials[2][MF_MAX_TERMS]; /* of 2 and 3 variables */

  /* A row for each sample: its monomials and its values, times the root of its weight. */
  int terms, columns;
  double rows[MF_MOST_IN_RINGS][MF_NODAL_COLUMNS];
  double normal[MF_CUBIC_TERMS][MF_NODAL_COLUMNS], squares[MF_NODAL_COLUMNS];

  double roughness[MF_MAX_CHANNELS]; /* the greatest misfit of a quadratic so far */
} mf_nodal_solver;

mf_nodal_solver *mf_nodal_solver_create(mf_context *context, mf_arena **arena,
                                        const mf_elements *elements, int64_t sample_count,
                                        const mf_tuning *tuning, const mf_channel *channels,
                                        int count);

/* Fills one result for each channel. */
void mf_fit_node(mf_nodal_solver *solver, int32_t node, mf_nodal *results);
/* The same for the position of a sample at or beside the node, without that sample. False if no
 * other is near. */
bool mf_predict_sample(mf_nodal_solver *solver, int32_t node, int32_t sample, mf_nodal *results);

/* Makes the normal equations of the rows from the term `first` on, and eliminates below their
 * diagonal. A term that the earlier ones nearly determine gets a row of zeros. */
MF_DECLARE_TUNED(void, mf_eliminate, mf_nodal_solver *solver, int first);

#endif
