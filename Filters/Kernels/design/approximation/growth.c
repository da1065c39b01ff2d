/* The greedy loop: fit, measure, add centres. The numbers of centres that it tries do not depend on
 * the limit, and it keeps the best sum. So a higher limit never gives a worse one. */
#include "design/approximation/approximator.h"

/* A round makes progress if it lowers the largest error, or the score, below these shares of the
 * best so far. The tolerance is met with a margin, so that it still holds after rounding. */
static const double ERROR_GAIN = 0.97, SCORE_GAIN = 0.998, TOLERANCE_MARGIN = 0.999;

/* So many steps in a row without a gain end the search. */
enum { PATIENCE = 6, PATIENCE_IN_NOISE = 2 };

/* Residuals whose correlation between neighbours is below this are mostly noise. */
static const double MOSTLY_NOISE = 0.5;

/* Within this factor of the tolerance, more weight on the worst samples may do without more
 * centres. */
static const double NEARLY = 2;
/* A centre whose place is chosen fits as much noise as two. */
static const double FREEDOM = 2;

double mf_measure_errors(const mf_approximator *a, mf_approximation_report *report) {
  const double count = (double)a->samples.count;
  double squares = 1e-300, largest = 0, products = 0;
  for (const int32_t *v = a->samples.items; v < a->samples.items + a->samples.count; ++v) {
    const double r = a->residuals[*v];
    squares += r * r, largest = mf_greater(largest, fabs(r));
    products += r * a->residuals[a->partners[*v]];
  }
  report->largest_error = largest, report->rms_error = sqrt(squares / count);
  return products / squares;
}

/* The largest error of a noisy function is an outlier, which no centre is meant to mend. */
static bool is_better(const mf_rbf_sum *sum, const mf_rbf_sum *best, bool is_noise) {
  return is_noise ? sum->score < best->score
                  : sum->report.largest_error <= best->report.largest_error;
}

/* The next of Renard's preferred numbers, which grow by a quarter and meet all round limits. */
static int64_t next_count(int64_t count) {
  static const int64_t steps[] = {20, 25, 30, 40, 50, 60, 80, 100, 125, 160};
  for (int64_t decade = 1;; decade *= 10)
    for (size_t i = 0; i < sizeof steps / sizeof *steps; ++i)
      if (10 * steps[i] * decade >= 11 * count)
        return steps[i] * decade;
}

bool mf_grow_sum(mf_context *context, mf_approximator *a, mf_goal goal, mf_rbf_sum *best) {
  mf_rbf_sum sum = {0}, last = {0};
  mf_approximation_end end = MF_NO_PROGRESS;
  double least_error = INFINITY, least_score = INFINITY;
  *best = (mf_rbf_sum){.report.largest_error = INFINITY, .score = INFINITY};
  for (int idle = 0, stale = 0; mf_fit_centres(context, a, &sum);) {
    const bool is_noise = mf_measure_errors(a, &sum.report) < MOSTLY_NOISE && goal.is_noisy;
    /* Akaike's criterion. */
    sum.score = sum.report.rms_error * exp(FREEDOM * sum.count / (double)a->samples.count);
    const int64_t count = sum.count;
    const double error = sum.report.largest_error;
    idle = error < ERROR_GAIN * least_error ? (least_error = error, 0) : idle + 1;
    stale = sum.score < SCORE_GAIN * least_score ? (least_score = sum.score, 0) : stale + 1;
    end = error <= TOLERANCE_MARGIN * goal.tolerance ? MF_TOLERANCE_MET
          : is_noise && stale >= PATIENCE_IN_NOISE   ? MF_ONLY_NOISE_LEFT
          : count >= goal.limit                      ? MF_CENTER_LIMIT_REACHED
                                                     : MF_NO_PROGRESS;
    if (end == MF_TOLERANCE_MET || is_better(&sum, best, is_noise))
      mf_rbf_sum_free(best), *best = sum;
    else
      mf_rbf_sum_free(&sum);
    const double done = 0.1 + 0.8 * (double)count / (double)(count + 500);
    if (end != MF_NO_PROGRESS || (idle > PATIENCE && stale > PATIENCE) ||
        !mf_step(context, done, done))
      break;
    /* The error falls at best with the cube of the count. Steps by that do not pass the tolerance.
     */
    const double needed = 1 + (double)count * fmax(1.02, cbrt(error / goal.tolerance));
    const int64_t more =
        (int64_t)fmin(needed, fmin((double)next_count(count), (double)goal.limit)) - count;
    const bool reweighs = !is_noise && error < NEARLY * goal.tolerance &&
                          (count > last.count || error < 0.9 * last.report.largest_error);
    last = sum;
    if (reweighs)
      mf_refine_centres(context, a, 0, 0.8 * goal.tolerance);
    else if (is_noise)
      mf_split_regions(context, a, more);
    else
      mf_refine_centres(context, a, more, 0.8 * goal.tolerance);
    if (a->centres.count == count && !reweighs)
      break;
  }
  best->report.end = end;
  return !mf_failed(context) &&
         mf_require(context, best->factors, MF_NUMERICAL_FAILURE,
                    "The approximation's system is singular. Raise the persistence threshold.") &&
         ((best->count == a->centres.count && a->first_sample == 0) ||
          mf_return_to_sum(context, a, best));
}
