/* Round levels, as a map or a figure would have them. */
#include "meshless/contour.h"

#include "base/context.h"

#include <math.h>

/* A density's tail falls without end, and only its first decades say anything. */
static const double MOST_DECADES = 6;

/* The round numbers in rising order: step 0 is 1, and 4 steps are a decade. */
static double round_number(int step) {
  const int decade = (int)floor(step / 4.0);
  const double digits = (const double[]){1, 2, 2.5, 5}[step - 4 * decade];
  return decade < 0 ? digits / pow(10, -decade) : digits * pow(10, decade);
}

static int step_below(double size) {
  int step = 4 * (int)floor(log10(size)) + 4;
  while (round_number(step) > size)
    --step;
  return step;
}

/* Dividing by a power of ten gives the double nearest to 0.3, which 3 * 0.1 is not. */
static double multiple_of(int step, double factor) {
  const int decades = step < 0 ? 4 * (int)ceil(-step / 4.0) : 0;
  return factor * round_number(step + decades) / round_number(decades);
}

static int space_evenly(double lo, double hi, int wanted, double *levels) {
  const int finer = step_below((hi - lo) / wanted);
  int best = finer;
  double least = INFINITY;
  for (int step = finer - 1; step <= finer + 1; ++step) {
    const double count = ceil(hi / round_number(step)) - floor(lo / round_number(step)) - 1;
    if (count >= 1 && count <= 2 * wanted && fabs(count - wanted) <= least)
      least = fabs(count - wanted), best = step;
  }
  int count = 0;
  const double first = floor(lo / round_number(best));
  for (int i = 0; i <= 2 * wanted + 1 && count < 2 * wanted; ++i)
    if (multiple_of(best, first + i) > lo && multiple_of(best, first + i) < hi)
      levels[count++] = multiple_of(best, first + i);
  return count;
}

/* Pairs of opposite sign, with 0 if the count is odd. A lone pair lies well below the peaks, where
 * it shows the lobes. */
static int space_in_pairs(double peak, int wanted, double *levels) {
  int pairs = wanted / 2, step = step_below(peak / (pairs > 1 ? pairs + 0.5 : 3));
  if (pairs > 1) {
    const int more = (int)(0.95 * peak / round_number(step)),
              fewer = (int)(0.95 * peak / round_number(step + 1));
    const bool is_coarser = pairs - fewer < more - pairs;
    step += is_coarser, pairs = is_coarser ? fewer : more < wanted ? more : wanted - 1;
  }
  int count = 0;
  for (int k = -pairs; k <= pairs; ++k)
    if (k != 0 || wanted % 2)
      levels[count++] = multiple_of(step, k);
  return count;
}

/* Powers of ten: every few, or each with its 3, or its 2 and 5. */
static int space_by_decades(double lo, double hi, int wanted, double *levels) {
  const double decades = log10(hi / lo), per_decade = wanted / decades;
  const int parts = per_decade > 2.5 ? 3 : per_decade > 1.5 ? 2 : 1;
  const int stride = (int)fmax(1, round(1 / per_decade));
  int count = 0;
  for (int decade = (int)floor(log10(lo)); decade <= log10(hi); ++decade)
    for (int p = 0; p < parts && decade % stride == 0 && count < 2 * wanted; ++p) {
      const double level = multiple_of(4 * decade, p == 0 ? 1 : parts == 2 ? 3 : p == 1 ? 2 : 5);
      if (level > lo && level < hi)
        levels[count++] = level;
    }
  return count;
}

mf_status mf_choose_levels(mf_context *context, const double range[2], mf_value_scale scale,
                           int wanted, double *levels, int *count) {
  if (!mf_begin(context) ||
      !mf_require(context, range && levels && count, MF_INVALID_ARGUMENT,
                  "The range, the levels or their count is null.") ||
      !mf_require(context, wanted >= 1 && wanted <= MF_MOST_LEVELS, MF_INVALID_ARGUMENT,
                  "The number of levels is %d. Use 1 to %d.", wanted, MF_MOST_LEVELS))
    return mf_end(context);
  const double lo = range[0], hi = range[1], size = fmax(fabs(lo), fabs(hi));
  *count = 0;
  if (!(hi - lo > 1e-12 * size && size > 1e-280 && size < 1e280))
    return mf_end(context);
  const double least = fmax(lo, hi / pow(10, MOST_DECADES));
  if (lo > 0 && scale != MF_SCALE_LINEAR && hi > (scale == MF_SCALE_LOGARITHMIC ? 30 : 1000) * lo)
    *count = space_by_decades(least, hi, wanted, levels);
  else if (1.5 * fmin(-lo, hi) > size)
    *count = space_in_pairs(fmin(-lo, hi), wanted, levels);
  if (*count == 0)
    *count = space_evenly(lo, hi, wanted, levels);
  return mf_end(context);
}
