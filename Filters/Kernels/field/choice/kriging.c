/* The contest between kriging and the kernels that grow with distance. Among a few hundred samples
 * the errors at those left out are noisy, and the likelihood gets more out of them. So the
 * likelihood names a favourite, which stands unless a rival beats it by more than luck: the
 * exponential covariance, or interpolation if that has no nugget, or for a smooth signal the
 * spline. */
#include "base/sort.h"
#include "field/channel.h"
#include "field/choice/choice.h"
#include "field/choice/covariance.h"

enum { SCORED = 3000 };

/* In units of the luck of the draw. Interpolation, with less to tune, gets half. */
static const double HANDICAP = 1.2;
/* By this much in the logarithm of the likelihood, Matern's kernel shows that the signal is smooth.
 */
static const double SMOOTH_EVIDENCE = 3;

/* A smaller share of the sill is no noise. */
static const double FAINT_NUGGET = 0.013;

/* Equal values share a rank. The quantiles are Tukey's approximation of the normal ones. */
static void take_normal_scores(mf_context *context, int64_t count, double *values) {
  uint64_t *keys = mf_allocate(context, count, sizeof *keys);
  double *sorted = mf_allocate(context, count, sizeof *sorted);
  for (int64_t i = 0; i < count && !mf_failed(context); ++i)
    keys[i] = mf_key_of(values[i]);
  int32_t *order = mf_failed(context) ? NULL : mf_sort_order(context, keys, count);
  for (int64_t i = 0; order && i < count; ++i)
    sorted[i] = values[order[i]];
  for (int64_t first = 0, end = 0; order && first < count; first = end) {
    while (end < count && sorted[end] <= sorted[first] + 1e-9)
      ++end;
    const double share = (double)(first + end + 1) / (double)(2 * count + 2);
    for (int64_t i = first; i < end; ++i)
      values[order[i]] = pow(share, 0.14) - pow(1 - share, 0.14);
  }
  free(keys), free(sorted), free(order);
}

/* Where values are skewed, the scatter among the highest ones passes for a nugget of all. The
 * covariance of their normal scores is not misled by that. */
static mf_basis fit_to_normal_scores(mf_context *context, mf_contest contest) {
  mf_channel *scores =
      mf_copy_channels(context, contest.geometry, contest.channels, contest.channel_count);
  for (int c = 0; c < contest.channel_count && !mf_failed(context); ++c)
    take_normal_scores(context, contest.geometry->sites, scores[c].values);
  contest.channels = scores;
  const mf_basis basis = mf_fit_covariance(context, &contest, MF_KERNEL_EXPONENTIAL).basis;
  mf_free_values(scores, scores ? contest.channel_count : 0);
  free(scores);
  return basis;
}

static double loss_of(mf_context *context, mf_contest contest, mf_basis basis, double handicap) {
  basis.smoothing = fmax(basis.smoothing, MF_NO_SMOOTHING);
  contest.leaves_out_lines = true;
  const mf_score score = mf_try_basis(context, &contest, SCORED, basis).score;
  const double count = fmin((double)score.count, (double)contest.geometry->sites);
  return mf_loss(&score) * (1 + handicap / sqrt(count + 1));
}

void mf_challenge_by_kriging(mf_context *context, const mf_contest *contest, double coarsening,
                             mf_choice *choice) {
  mf_choice plain;
  if (!mf_race_kernels(context, contest, &plain) || plain.error < 1e-9)
    return;
  mf_basis smoothed = choice->basis;
  smoothed.smoothing *= coarsening;
  const mf_covariance rough = mf_fit_covariance(context, contest, MF_KERNEL_EXPONENTIAL),
                      smooth = smoothed.kernel == MF_KERNEL_LINEAR
                                   ? rough
                                   : mf_fit_covariance(context, contest, MF_KERNEL_MATERN);
  const bool is_smooth = smooth.likelihood > rough.likelihood + SMOOTH_EVIDENCE;
  const bool is_exact = pow(rough.basis.smoothing, 4) < FAINT_NUGGET;
  const struct {
    mf_basis basis;
    double handicap;
  } entrants[] = {{smoothed, is_smooth ? 0 : HANDICAP},
                  {plain.basis, is_exact && !is_smooth ? 0 : HANDICAP / 2},
                  {rough.basis, is_smooth ? HANDICAP : is_exact * HANDICAP / 2},
                  {is_smooth ? smooth.basis : fit_to_normal_scores(context, *contest),
                   is_smooth || is_exact ? HANDICAP / 2 : 0}};
  int best = 0;
  double least = INFINITY;
  for (int i = 0; i < 4; ++i) {
    const double loss = loss_of(context, *contest, entrants[i].basis, entrants[i].handicap);
    if (loss * (1 + 1e-6) < least)
      best = i, least = loss;
  }
  if (best > 0)
    *choice = best == 1
                  ? plain
                  : mf_choice_of(mf_try_basis(context, contest, SCORED, entrants[best].basis));
}
