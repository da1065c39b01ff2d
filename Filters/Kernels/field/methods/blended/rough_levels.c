/* Samples across a gap may be smooth where those along a line are noise. A smooth kernel that
 * passes through noise swings far beyond it, so the finest levels then take the Linear one. */
#include "field/methods/blended/rough_levels.h"

#include "field/choice/choice.h"
#include "field/choice/test_set.h"
#include "field/sampling/holdouts.h"
#include "field/sampling/probes.h"

enum { TRIED = 128 };

/* Noise below this share of the error across the gaps does no harm. */
static const double NOTICEABLE = 0.05;

/* Scores two bases by leaving out one site at a time, among its very nearest. */
static void score_alone(mf_context *context, const mf_trial_data *data, mf_test_set *tests,
                        const mf_basis bases[2], mf_score scores[2]) {
  const mf_geometry *g = data->geometry;
  tests->data = data, tests->count = g->sites < TRIED ? (int)g->sites : TRIED;
  for (int i = 0; i < tests->count; ++i)
    tests->predictions[i] =
        (mf_prediction){mf_holdout_alone(mf_spread_site(g, i, tests->count)), .map = mf_identity()};
  mf_test_set_gather(context, tests, 0, 0);
  for (int k = 0; k < 2; ++k)
    scores[k] = mf_test_set_predict(context, tests, bases[k], 1, NULL) ? mf_test_set_score(tests, 0)
                                                                       : (mf_score){0};
}

static bool is_rough(mf_context *context, const mf_trial_data *data, const mf_choice *choice,
                     mf_test_set *tests) {
  mf_score scores[2];
  score_alone(context, data, tests,
              (mf_basis[2]){mf_rough_basis(data->geometry, choice->basis), choice->basis}, scores);
  return mf_beats(&scores[0], &scores[1], 0.4) &&
         mf_rms_error(&scores[1]) > NOTICEABLE * choice->error;
}

/* Gaps weigh by their size, so the detail in a small, dense cluster has no say in them. If the
 * errors there are the larger ones, they decide whether Linear's corners are needed. */
static bool has_smooth_detail(mf_context *context, const mf_trial_data *data,
                              const mf_choice *choice, mf_basis smoother, mf_test_set *tests) {
  mf_score scores[2];
  score_alone(context, data, tests, (mf_basis[2]){choice->basis, smoother}, scores);
  return mf_beats(&scores[1], &scores[0], 0.4) && mf_rms_error(&scores[0]) > choice->error;
}

static int count_rough_levels(mf_context *context, const mf_trial_data *finest,
                              const mf_choice *choice, mf_test_set *tests, mf_channel *channels) {
  const mf_levels *levels = &((const mf_cover *)finest->geometry->plan)->levels;
  const int count = finest->channel_count;
  mf_trial_data data = {finest->geometry, channels, .channel_count = count};
  int rough = 0;
  while (!mf_failed(context) && is_rough(context, &data, choice, tests) &&
         ++rough < levels->count) {
    const mf_thinning *thinning = &levels->levels[rough].thinning;
    for (int c = 0; c < count; ++c) {
      double *finer = channels[c].values;
      channels[c].values = mf_thin_values(context, thinning, finer);
      free(rough > 1 ? finer : NULL);
    }
    data.geometry = thinning->geometry;
  }
  for (int c = 0; c < count; ++c)
    free(channels[c].values != finest->channels[c].values ? channels[c].values : NULL);
  return rough;
}

bool mf_choose_rough_levels(mf_context *context, const mf_trial_data *data, mf_choice *choice) {
  const mf_geometry *g = data->geometry;
  const mf_basis basis = choice->basis,
                 thin_plate = {MF_KERNEL_THIN_PLATE, .degree = basis.degree > 1 ? basis.degree : 1};
  if (!g->holdouts || g->options.kernel != MF_KERNEL_AUTOMATIC || basis.smoothing > 0 ||
      !mf_may_choose_kernel(&g->options, MF_KERNEL_LINEAR))
    return true;
  mf_test_set *tests = mf_allocate(context, 1, sizeof *tests);
  mf_channel *copies = mf_duplicate(context, data->channels, data->channel_count, sizeof *copies);
  if (tests && copies && basis.kernel != MF_KERNEL_LINEAR) {
    const int rough = choice->basis.rough_levels =
        count_rough_levels(context, data, choice, tests, copies);
    if (rough > 0 && rough >= ((const mf_cover *)g->plan)->levels.count)
      *choice =
          mf_choice_of(mf_try_basis(context, data, MF_SAMPLES_SCORED, mf_rough_basis(g, basis)));
  } else if (tests && copies && g->options.degree != 0 &&
             has_smooth_detail(context, data, choice, thin_plate, tests)) {
    *choice = mf_choice_of(mf_try_basis(context, data, MF_SAMPLES_SCORED, thin_plate));
  }
  free(tests), free(copies);
  return !mf_failed(context);
}
