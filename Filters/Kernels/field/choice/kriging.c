/* Chooses between kriging and the polyharmonic kernels. Among a few hundred samples, leave-one-out
 * errors are noisy, and the likelihood is the better guide. So the likelihood picks a default: the
 * exponential covariance, or interpolation if that has no nugget, or the smoothing spline for a
 * smooth signal. Another candidate replaces it only if its errors are significantly smaller. */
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

static double loss_of(mf_context *context, mf_trial_data data, mf_basis basis, double handicap) {
  basis.smoothing = fmax(basis.smoothing, MF_NO_SMOOTHING);
  data.leaves_out_lines = true;
  const mf_score score = mf_try_basis(context, &data, SCORED, basis).score;
  const double count = fmin((double)score.count, (double)data.geometry->sites);
  return mf_loss(&score) * (1 + handicap / sqrt(count + 1));
}

/* Where values are skewed, the scatter among the highest ones passes for a nugget of all. The
 * covariance of their normal scores is not misled by that. */
static mf_basis fit_to_normal_scores(mf_likelihood *l) {
  mf_take_normal_scores(l);
  return mf_fit_covariance(l, MF_KERNEL_EXPONENTIAL).basis;
}

static void decide(mf_context *context, const mf_trial_data *data, mf_likelihood *l,
                   mf_basis smoothed, mf_choice plain, mf_choice *choice) {
  const mf_covariance rough = mf_fit_covariance(l, MF_KERNEL_EXPONENTIAL),
                      smooth = smoothed.kernel == MF_KERNEL_LINEAR
                                   ? rough
                                   : mf_fit_covariance(l, MF_KERNEL_MATERN);
  const bool is_smooth = smooth.likelihood > rough.likelihood + SMOOTH_EVIDENCE;
  const bool is_exact = pow(rough.basis.smoothing, 4) < FAINT_NUGGET;
  const struct {
    mf_basis basis;
    double handicap;
  } entrants[] = {{smoothed, is_smooth ? 0 : HANDICAP},
                  {plain.basis, is_exact && !is_smooth ? 0 : HANDICAP / 2},
                  {rough.basis, is_smooth ? HANDICAP : is_exact * HANDICAP / 2},
                  {is_smooth ? smooth.basis : fit_to_normal_scores(l),
                   is_smooth || is_exact ? HANDICAP / 2 : 0}};
  int best = 0;
  double least = INFINITY;
  for (int i = 0; i < 4; ++i) {
    const double loss = loss_of(context, *data, entrants[i].basis, entrants[i].handicap);
    if (loss * (1 + 1e-6) < least &&
        mf_may_choose_kernel(&data->geometry->options, entrants[i].basis.kernel))
      best = i, least = loss;
  }
  if (best > 0)
    *choice =
        best == 1 ? plain : mf_choice_of(mf_try_basis(context, data, SCORED, entrants[best].basis));
}

void mf_try_kriging(mf_context *context, const mf_trial_data *data, double coarsening,
                    mf_choice *choice) {
  /* Lines are pooled against an error that each shares, which a nugget does not describe. */
  if (choice->poolings > 0 && data->geometry->line_trials > 0)
    return;
  mf_choice plain = *choice;
  mf_basis smoothed = choice->basis;
  smoothed.smoothing *= coarsening;
  if ((smoothed.smoothing > 0 && !mf_race_kernels(context, data, &plain)) || plain.error < 1e-9)
    return;
  /* Samples that a smooth kernel interpolates best have neither noise nor a short range. */
  if (smoothed.smoothing == 0 && !mf_traits_of(plain.basis.kernel).is_rough)
    return;
  mf_arena *arena = NULL;
  mf_likelihood *l = mf_likelihood_create(context, &arena, data);
  if (l)
    decide(context, data, l, smoothed, plain, choice);
  mf_arena_free(arena);
}
