/* Fits the constants of a variance. Errors have heavy tails, so the likelihood is Laplace's. */
#include "base/containers/quantile.h"
#include "base/containers/sort.h"
#include "base/ties.h"
#include "field/uncertainty/errors.h"

/* Fewer sites tell nothing by being left out, and give the variance of their values. */
enum { FEWEST_SITES = 6, FEWEST_AT_KNOT = 80 };

/* A field that interpolates has a nugget only if that gains this much in the likelihood's
 * logarithm.
 */
static const double NUGGET_EVIDENCE = 2;
/* From one knot to the next, the least ratios of the squared distance and of the variance. */
static const double KNOT_RATIO = MF_OFF_TIES_10(1.5), RISE = 1.05;
/* Off a line the error grows at once, since the slope across it is not known, and more slowly
 * towards the middle of the gap. Holes in a line do not show that, so the power is at most this. */
static const double OFF_LINES = 1.5;
/* The share of normal errors within so many standard deviations. */
static const double COVERED = 0.95, DEVIATIONS = 1.96;

typedef struct {
  mf_held_errors held;
  double *standardised; /* the magnitude of each error over its deviation */

  double steepest; /* power of the distance, with which the variance may grow */
} evidence;

/* Less a constant, the negative logarithm of the likelihood of the first so many errors. */
static double cost_of(const evidence *e, const mf_variance *v, int count) {
  double sum = 0, logarithms = 0;
  for (int i = 0; i < count; ++i) {
    const mf_held_error *held = &e->held.items[i];
    double variance = mf_growth_at(v, held->error.distance2), rough = 0, total = 0;
    for (int k = 0; v->prior > 0 && k < held->nearby.count; ++k)
      rough += held->nearby.weights[k] * held->around[k].squared, total += held->nearby.weights[k];
    variance *= v->prior > 0 ? mf_shrunk_roughness(v, rough, total) : 1;
    sum += e->standardised[i] = sqrt(held->error.squared / variance);
    logarithms += log(variance) / 2;
  }
  return count * log(sum + 1e-300) + logarithms;
}

static void fit_growth(const evidence *e, bool smooths, mf_variance *v) {
  static const double powers[] = {1, 1.5, 2, 3, 4, 6, 8},
                      nuggets[] = {0, 1.0 / 64, 0.125, 0.5, 1.5, 4, 12};
  for (int i = 0; i < e->held.typical; ++i)
    e->standardised[i] = e->held.items[i].error.distance2;
  mf_variance tried = {.length2 = mf_quantile(e->standardised, e->held.typical, 0.5)};
  double least = INFINITY;
  for (size_t n = smooths ? 2 : 0; n < sizeof nuggets / sizeof *nuggets; ++n)
    for (size_t p = 0; p < sizeof powers / sizeof *powers && powers[p] <= e->steepest; ++p) {
      tried.nugget = nuggets[n], tried.power = powers[p];
      const double cost = cost_of(e, &tried, e->held.count) + (n > 0) * NUGGET_EVIDENCE;
      if (cost < least - 1e-3 || least == INFINITY)
        least = cost, *v = tried;
    }
}

/* The errors around the held ones become roughness too. */
static void take_roughness(const evidence *e, const mf_site_error *errors, int64_t sites,
                           mf_variance *v) {
  double mean = 1e-300;
  for (int64_t i = 0; i < sites; ++i)
    mean += errors[i].squared / mf_growth_at(v, errors[i].distance2) / (double)sites;
  for (int64_t i = 0; i < sites; ++i)
    v->roughness[i] = (float)(errors[i].squared / mf_growth_at(v, errors[i].distance2) / mean);
  for (mf_held_error *held = e->held.items; held < e->held.items + e->held.typical; ++held)
    for (int k = 0; k < held->nearby.count; ++k)
      held->around[k].squared /= mf_growth_at(v, held->around[k].distance2) * mean;
}

/* The roughness along a line says little about that across it, and so is shrunk by half at least.
 */
static void fit_prior(const evidence *e, mf_variance *v) {
  mf_variance tried = *v;
  double least = INFINITY;
  for (int step = 5; step >= (isfinite(e->steepest) ? 2 : -10); --step) {
    tried.prior = exp2(step);
    const double cost = cost_of(e, &tried, e->held.typical);
    if (cost < least - 1e-3 || least == INFINITY)
      least = cost, *v = tried;
  }
}

/* Of standardised errors, which it reorders. The RMS and the quantile agree for normal ones. For
 * others it takes their geometric mean, so that a few wild errors do not decide it. */
static double variance_of(double *errors, int count) {
  double squares = 0;
  for (int i = 0; i < count; ++i)
    squares += errors[i] * errors[i];
  const double rms = sqrt(squares / count);
  return rms * fmax(mf_quantile(errors, count, COVERED) / DEVIATIONS, rms / 2);
}

static uint64_t distance_key(const void *held) {
  return mf_key_of(((const mf_held_error *)held)->error.distance2);
}

/* A knot for each range of distances that is wide enough, and has enough errors. The variance rises
 * from knot to knot. */
static void fit_corrections(mf_context *context, const evidence *e, mf_variance *v) {
  const mf_held_error *held = e->held.items;
  const int count = e->held.typical;
  if (!mf_sort_items(context, e->held.items, count, sizeof *held, distance_key))
    return;
  v->knot_count = 0;
  cost_of(e, v, count);
  mf_variance fitted = *v;
  double last = 0;
  const int fewest =
      count / MF_MOST_KNOTS < FEWEST_AT_KNOT ? FEWEST_AT_KNOT : count / MF_MOST_KNOTS + 1;
  for (int first = 0, end = 0; first < count && fitted.knot_count < MF_MOST_KNOTS; first = end) {
    end = first + fewest;
    while (end < count && held[end].error.distance2 < KNOT_RATIO * held[first].error.distance2)
      ++end;
    end = end + fewest > count ? count : end;
    const double distance2 = held[(first + end) / 2].error.distance2,
                 growth = mf_growth_at(v, distance2);
    last = fmax(RISE * last, growth * variance_of(e->standardised + first, end - first)) + 1e-100;
    if (fitted.knot_count == 0 || log(distance2) > fitted.knots[fitted.knot_count - 1])
      fitted.knots[fitted.knot_count] = log(distance2),
      fitted.corrections[fitted.knot_count++] = log(last / growth);
  }
  for (int k = fitted.knot_count - 2; k >= 0 && isfinite(e->steepest); --k) {
    const double *x = fitted.knots + k,
                 rise = log(mf_growth_at(v, exp(x[1])) / mf_growth_at(v, exp(x[0])));
    fitted.corrections[k] = fmax(fitted.corrections[k], fitted.corrections[k + 1] + rise -
                                                            e->steepest * (x[1] - x[0]) / 2);
  }
  fitted.scale = 1;
  if (fitted.knot_count > 1)
    *v = fitted;
}

static void take_spread(const mf_calibration *c, mf_variance *v) {
  const mf_geometry *g = c->geometry;
  v->length2 = g->spacing * g->spacing + 1e-100, v->power = 1, v->prior = 1e30;
  for (int k = 0; k < c->channel_count; ++k)
    for (int64_t i = 0; i < g->sites; ++i)
      v->scale +=
          pow(c->channels[k].weight * c->channels[k].values[i], 2) / fmax(1, (double)g->sites - 1);
}

bool mf_calibrate(mf_context *context, const mf_calibration *c, mf_variance *v) {
  const mf_geometry *g = c->geometry;
  const mf_span span = context->span;
  float *roughness = v->roughness = mf_allocate_zeroed(context, g->sites, sizeof *roughness);
  if (g->sites < FEWEST_SITES) {
    take_spread(c, v);
    return !mf_failed(context);
  }
  mf_enter_span(context, span, 0, 0.3);
  evidence e = {mf_find_held_errors(context, c), .steepest = INFINITY};
  if (e.held.has_gaps && c->is_ordered)
    e.steepest = OFF_LINES;
  e.standardised = mf_allocate(context, e.held.count, sizeof *e.standardised);
  mf_enter_span(context, span, 0.3, 1);
  mf_site_error *errors = mf_find_site_errors(context, c);
  if (!mf_failed(context)) {
    fit_growth(&e, c->basis.smoothing > 0, v);
    v->roughness = roughness;
    take_roughness(&e, errors, g->sites, v);
    fit_prior(&e, v);
    cost_of(&e, v, e.held.typical);
    v->scale = variance_of(e.standardised, e.held.typical);
    if (e.held.has_gaps) {
      fit_corrections(context, &e, v);
      fit_prior(&e, v);
      fit_corrections(context, &e, v);
    }
  }
  free(e.held.items), free(e.standardised), free(errors);
  return !mf_failed(context);
}
