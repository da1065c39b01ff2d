/* Weighted Quasi Interpolant Spline Approximation: a tensor-product spline whose control points are
 * weighted means of the samples around them. No system is solved. */
#ifndef MF_FIELD_METHODS_SPLINE_SPLINE_H
#define MF_FIELD_METHODS_SPLINE_SPLINE_H

#include "field/geometry/method.h"
#include "field/methods/spline/parzen.h"

typedef struct {
  mf_knots knots[3];
  int64_t count;    /* of control points */
  double *controls; /* [channel][control] */
  double noise[MF_MAX_CHANNELS];
} mf_spline;

/* For its mf_method_table. */
void *mf_prepare_spline_errors(mf_context *context, mf_arena **arena, const mf_part *part);
void mf_find_spline_errors(void *memory, const mf_part *part, const mf_jet_block *block,
                           int channel, double *errors);
mf_chooser mf_choose_spline;
/* True for one that it might choose. */
bool mf_is_spline_basis(const mf_geometry *geometry, mf_basis basis);
void *mf_prepare_spline_trials(mf_context *context, mf_arena **arena, const mf_geometry *geometry,
                               mf_basis basis);
mf_score mf_score_spline(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                         int count);

/* Of the tensor-product splines that are not 0 at a position, the value of the k-th. `spline` gets
 * its number along each axis. */
static inline double mf_tensor_weight(const mf_knots knots[3], const mf_splines s[3], int k,
                                      int32_t spline[3]) {
  double weight = 1;
  for (int a = 0; a < 3; k /= knots[a++].degree + 1) {
    spline[a] = s[a].first + k % (knots[a].degree + 1);
    weight *= s[a].weights[0][k % (knots[a].degree + 1)];
  }
  return weight;
}

static inline int mf_tensor_size(const mf_knots knots[3]) {
  return (knots[0].degree + 1) * (knots[1].degree + 1) * (knots[2].degree + 1);
}

extern const mf_method_table mf_spline_quasi_interpolant;

#endif
