/* Some held-out sites, on which metrics or kernels are compared by the errors of small fits. */
#ifndef MF_FIELD_CHOICE_TEST_SET_H
#define MF_FIELD_CHOICE_TEST_SET_H

#include "field/choice/predictions.h"
#include "field/choice/trials.h"

enum { MF_TEST_SET_SIZE = 192, MF_MOST_MAPS = 2 };

typedef struct {
  const mf_trial_data *data;
  int count;
  mf_prediction predictions[MF_TEST_SET_SIZE];
  double errors[MF_MOST_MAPS * MF_TEST_SET_SIZE]; /* [map][count]; negative where there is none */
} mf_test_set;

/* All three functions are collective. This one finds each prediction's stencil, in the prediction's
 * own metric. The arguments are those of mf_stencil_search. */
bool mf_test_set_gather(mf_context *context, mf_test_set *tests, double thinning,
                        double step_limit);
/* Fills `errors` by fitting those stencils in each of `count` metrics, or in their own if `maps` is
 * null. */
bool mf_test_set_predict(mf_context *context, mf_test_set *tests, mf_basis basis, int count,
                         const mf_matrix *maps);

mf_score mf_test_set_score(const mf_test_set *tests, int map);

#endif
