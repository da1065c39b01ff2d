/* Chooses between an array and its logarithm. Absolute errors would favour the array and relative
 * errors the logarithm, so the errors of the square roots decide. */
#include "base/ties.h"
#include "field/choice/choice.h"
#include "field/geometry/channel.h"
#include "field/geometry/ranks.h"
#include "field/setup/on_cells.h"
#include "field/values/transform.h"

enum { SCORED = 800 };

/* Values over many decades span this ratio, and their geometric mean is this far below the
 * greatest. A smooth function that merely comes near 0 has the first, and not the second. */
static const double LEAST_SPAN = MF_OFF_TIES_BY(1000, 13), LEAST_SKEW = MF_OFF_TIES_100(20);
/* The logarithm must lower the loss to this share, or the simpler linear fit stays. */
static const double GAIN = MF_OFF_TIES(0.8);

bool mf_spans_decades(double ratio, double mean_depth) {
  return ratio >= LEAST_SPAN && mean_depth > log(LEAST_SKEW);
}

static bool samples_span_decades(mf_context *context, mf_sampled s, const mf_transform *t) {
  if (t->range[1] < LEAST_SPAN * t->range[0])
    return false;
  const int n = s.array->components;
  mf_fixed_sum tallies[2] = {0};
  for (int64_t i = 0; i < s.whole->given.count; ++i)
    for (int c = 0; c < n && mf_is_used(s, i); ++c) {
      mf_fixed_sum_add(&tallies[0], log(t->range[1] / s.array->values[i * n + c]) / 2048);
      mf_fixed_sum_add(&tallies[1], 1.0 / 2048);
    }
  double sums[2] = {0};
  mf_reduce_fixed_sums(context, mf_team_of(s.whole), tallies, 2, sums);
  return mf_spans_decades(t->range[1] / t->range[0], sums[0] / sums[1]);
}

/* With the automatic kernel, of the best interpolation. */
static mf_score score_in(mf_context *context, mf_geometry *support, mf_basis basis,
                         mf_measure measure, mf_channel *channels, int count) {
  mf_score score = {0};
  for (int c = 0; c < count; ++c)
    channels[c].measure = measure;
  const mf_trial_data data = {support, channels, .channel_count = count};
  mf_choice choice = {basis, .error = -1};
  if (support->method->score) {
    if (support->method->has_kernel && basis.kernel == MF_KERNEL_AUTOMATIC)
      mf_race_kernels(context, &data, &choice);
    score = mf_try_basis(context, &data, SCORED, choice.basis).score;
  } else {
    support->method->choose(context, &support, channels, count, &choice);
    score = (mf_score){choice.error * choice.error, choice.error, .count = choice.error >= 0};
  }
  for (int c = 0; c < count; ++c)
    channels[c].measure = (mf_measure){0};
  return score;
}

static double loss_of(mf_context *context, mf_sampled s, const mf_transform *t) {
  double *owned = NULL, loss = 0;
  const mf_array array = mf_encode(context, t, s.array, s.whole->given.count, &owned);
  mf_channel *channels = mf_allocate_zeroed(context, array.components, sizeof *channels);
  for (int c = 0; c < array.components && !mf_failed(context); ++c) {
    channels[c] = (mf_channel){.component = c, .weight = 1};
    mf_channel_load(context, s.geometry, &s.whole->given, &array, &channels[c]);
  }
  mf_geometry *support = mf_failed(context) ? NULL
                         : s.geometry->method->follows_cells
                             ? mf_geometry_on_cells(context, s.whole, s.geometry, &array, channels)
                             : mf_geometry_retain(s.geometry);
  if (!mf_failed(context)) {
    const mf_score score =
        score_in(context, support, (mf_basis){.kernel = MF_KERNEL_AUTOMATIC},
                 (mf_measure){0.5, t->range[1], t->is_logarithmic}, channels, array.components);
    loss = mf_loss(&score);
  }
  mf_geometry_destroy(support);
  mf_free_values(channels, channels ? array.components : 0);
  free(channels), free(owned);
  return loss;
}

bool mf_prefers_logarithm(mf_context *context, mf_sampled s, const mf_transform *t) {
  const mf_geometry *g = s.geometry;
  if (g->sites <= 2LL * (g->frame.rank + 1) || !samples_span_decades(context, s, t))
    return false;
  mf_transform logarithm = *t;
  logarithm.is_logarithmic = true;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0);
  const double plain = loss_of(context, s, t);
  const bool wins = plain > 1e-9 && loss_of(context, s, &logarithm) < GAIN * plain;
  context->span = span;
  return wins;
}

double mf_logarithmic_error_factor(mf_context *context, mf_geometry *support, mf_basis basis,
                                   const mf_transform *t, mf_channel *channels) {
  const int count = t->channel_count;
  const mf_score fitted = score_in(context, support, basis, (mf_measure){0}, channels, count),
                 given = score_in(context, support, basis, (mf_measure){1, t->range[1], true},
                                  channels, count);
  double widest = 0;
  for (int c = 0; c < count; ++c)
    widest = mf_greater(widest, channels[c].scale);
  return t->range[1] * (fitted.squares > 0 ? sqrt(given.squares / fitted.squares) / widest : 1);
}
