/* A pattern search over the maps that keep volumes. Each step stretches one direction of the
 * current metric against another, so a thin layer's dip is found as finely as its thinness needs.
 */
#include "base/containers/quantile.h"
#include "base/ties.h"
#include "field/choice/metric.h"
#include "field/choice/test_set.h"
#include "field/sampling/holdouts.h"
#include "field/sampling/probes.h"

/* Losses, and elongations, within these ratios are equal. */
static const double SAME_LOSS = 1.000001, SAME_ELONGATION = MF_OFF_TIES_10(1);

/* Sites count as outlying from this many times a quantile of the distances from their centre. */
static const double OUTLYING = MF_OFF_TIES(1.25);

enum { FEWEST_SITES = 40, SCREENED = 64, MOST_ROUNDS = 24 };

/* A metric must lower the loss to this share of the plain one's. Among even samples the plain one
 * is good, and another makes them uneven and costs a second geometry. */
static const double GAIN_IN_GAPS = 0.85, GAIN_IF_EVEN = 0.3;
/* The search goes on if its first round gains this power of that, and while a step gains this. */
static const double FIRST_GAIN = 0.3, STEP_GAIN = 0.98;
/* The logarithms of the stretches that are tried. */
static const double LONGEST_STEP = 0.5, SHORTEST_STEP = 0.1;
/* Samples that are this many times longer than wide also start from the metric that makes them
 * round. No metric makes them longer than the second, unless they were already: that gains little,
 * and slows the searches.
 */
static const double ELONGATED = MF_OFF_TIES_10(3), MOST_ELONGATED = MF_OFF_TIES_100(50);
/* As a share of the range: a loss below this is rounding. */
static const double EXACT = 1e-9;

typedef struct {
  mf_test_set tests,
      kept; /* the second has the stencils of the best metric, while another is tried */
  int rank;
  mf_matrix covariance; /* of the sites */

} search;

typedef struct {
  mf_matrix map;
  double loss;
} candidate;

static double loss_of(const mf_test_set *tests, int map) {
  const mf_score score = mf_test_set_score(tests, map);
  return mf_loss(&score) + EXACT;
}

static void fill_test_set(mf_test_set *tests, int size) {
  const mf_geometry *g = tests->data->geometry;
  const int64_t all = g->holdouts ? g->holdout_count : g->sites;
  tests->count = all < size ? (int)all : size;
  for (int i = 0; i < tests->count; ++i)
    tests->predictions[i].holdout = mf_spread_holdout(g, i, tests->count);
}

/* Finds the stencils in a metric, and keeps them for the next steps. */
static candidate try_map(mf_context *context, mf_test_set *tests, mf_matrix map) {
  for (int i = 0; i < tests->count; ++i)
    tests->predictions[i].map = map;
  const bool ok = mf_test_set_gather(context, tests, MF_METRIC_THINNING, 0) &&
                  mf_test_set_predict(context, tests, MF_METRIC_BASIS, 1, NULL);
  return (candidate){map, ok ? loss_of(tests, 0) : INFINITY};
}

/* Stretches along an axis against the others, or along a diagonal against the other diagonal. */
static mf_matrix stretch_of(int rank, int a, int b, double step) {
  mf_matrix stretch = mf_identity();
  if (a == b) {
    stretch.at[a][a] = exp(2 * step);
    return mf_unimodular(rank, stretch);
  }
  stretch.at[a][a] = stretch.at[b][b] = cosh(step);
  stretch.at[a][b] = stretch.at[b][a] = sinh(step);
  return stretch;
}

static double elongation(const search *s, mf_matrix map) {
  return sqrt(
      mf_eigenvalue_ratio(s->rank, mf_product(map, mf_product(s->covariance, mf_transpose(map)))));
}

/* Goes on in each direction for as long as that gains, on the stencils as they are. */
static candidate step_around(mf_context *context, search *s, candidate best, double step) {
  for (int a = s->rank - 1; a >= 0; --a)
    for (int b = a; b >= (s->rank == 2 && a == 0); --b)
      for (int ways = 2, sign = 1;; ways = 1) {
        const mf_matrix maps[2] = {mf_product(stretch_of(s->rank, a, b, sign * step), best.map),
                                   mf_product(stretch_of(s->rank, a, b, -sign * step), best.map)};
        if (!mf_test_set_predict(context, &s->tests, MF_METRIC_BASIS, ways, maps))
          return best;
        const int way = ways == 2 && SAME_LOSS * loss_of(&s->tests, 1) < loss_of(&s->tests, 0);
        if (!(loss_of(&s->tests, way) < STEP_GAIN * best.loss) ||
            elongation(s, maps[way]) >
                fmax(MOST_ELONGATED, SAME_ELONGATION * elongation(s, best.map)))
          break;
        best = (candidate){maps[way], loss_of(&s->tests, way)};
        sign = way ? -sign : sign;
      }
  return best;
}

/* The test set has the stencils of `best`. */
static candidate descend(mf_context *context, search *s, candidate best) {
  double step = LONGEST_STEP;
  for (int round = 0; round < MOST_ROUNDS && step > SHORTEST_STEP && !mf_failed(context); ++round) {
    const candidate stepped = step_around(context, s, best, step);
    const bool has_moved = stepped.loss < best.loss;
    s->kept = s->tests;
    const candidate checked = has_moved ? try_map(context, &s->tests, stepped.map) : best;
    if (checked.loss < best.loss) {
      best = checked;
      continue;
    }
    step /= 2;
    s->tests = s->kept;
  }
  return best;
}

/* The best of the plain metric and those that make the samples round: along the axes, or in any
 * direction. Leaves its stencils in the test set. */
static candidate best_start(mf_context *context, search *s, double *plain_loss) {
  const mf_matrix *c = &s->covariance;
  const mf_matrix spreads[] = {mf_diagonal(c->at[0][0], c->at[1][1], c->at[2][2]), *c};
  candidate best = try_map(context, &s->tests, mf_identity());
  *plain_loss = best.loss;

  for (int i = 0; i < 2; ++i) {
    if (mf_eigenvalue_ratio(s->rank, spreads[i]) < ELONGATED * ELONGATED)
      continue;
    s->kept = s->tests;
    const candidate other = try_map(
        context, &s->tests, mf_unimodular(s->rank, mf_power(s->rank, spreads[i], -0.5, 1e-14)));
    if (other.loss < (i ? GAIN_IN_GAPS : STEP_GAIN) * best.loss)
      best = other;
    else
      s->tests = s->kept;
  }
  return best;
}

static void choose(mf_context *context, search *s, mf_matrix *map) {
  const mf_geometry *g = s->tests.data->geometry;
  const bool is_even = !g->holdouts && g->local_dimension == s->rank &&
                       mf_eigenvalue_ratio(s->rank, s->covariance) < ELONGATED * ELONGATED;
  const double gain = is_even ? GAIN_IF_EVEN : GAIN_IN_GAPS;
  double plain = 0;
  fill_test_set(&s->tests, SCREENED);
  const candidate start = best_start(context, s, &plain),
                  first = step_around(context, s, start, LONGEST_STEP);
  if (!(first.loss < pow(gain, FIRST_GAIN) * plain))
    return;
  fill_test_set(&s->tests, MF_TEST_SET_SIZE);
  plain = try_map(context, &s->tests, mf_identity()).loss;
  /* The few sites of the first round may have led astray. */
  candidate best = try_map(context, &s->tests, first.map);
  best = descend(context, s, best.loss < plain ? best : try_map(context, &s->tests, start.map));
  /* With few sites, the search gains by chance alone. */
  if (best.loss * (1 + s->rank * s->rank / (double)g->sites) < gain * plain)
    *map = best.map;
}

bool mf_may_choose_metric(const mf_geometry *g) {
  const mf_options *o = &g->options;
  return g->method->adapts_metric && o->anisotropy == MF_ANISOTROPY_AUTOMATIC &&
         o->kernel == MF_KERNEL_AUTOMATIC && o->scales[0] == 1 && o->scales[1] == 1 &&
         o->scales[2] == 1 && !g->is_lattice && !g->counts_steps && g->frame.rank > 1 &&
         g->sites >= FEWEST_SITES;
}

/* Of some sites, without the outermost, since one remote site would decide it. */
static mf_matrix covariance_of(mf_context *context, const mf_geometry *g) {
  enum { MOST = 512 };
  const double kept_share = 0.98;
  const int count = g->sites < MOST ? (int)g->sites : MOST;
  mf_site_probe probes[MOST];
  double distances[MOST], sorted[MOST];
  mf_matrix covariance = {0};
  for (int i = 0; i < count; ++i)
    probes[i].site = mf_spread_site(g, i, count);
  if (!mf_locate_sites(context, g, count, probes))
    return mf_identity();
  mf_vector centre = {0}, mean = {0};
  for (int i = 0; i < count; ++i)
    centre = mf_along(centre, 1.0 / count, probes[i].position);
  for (int i = 0; i < count; ++i)
    sorted[i] = distances[i] = mf_distance(probes[i].position, centre);
  const double limit = OUTLYING * mf_quantile(sorted, count, kept_share);
  for (int i = 0, kept = 0; i < count; ++i)
    if (distances[i] <= limit) {
      const mf_vector offset = mf_minus(probes[i].position, mean);
      mean = mf_along(mean, 1.0 / ++kept, offset);
      mf_add_outer(&covariance, 1 - 1.0 / kept, offset);
    }
  return covariance;
}

bool mf_choose_field_metric(mf_context *context, const mf_trial_data *data, mf_matrix *map) {
  const mf_geometry *g = data->geometry;
  *map = mf_identity();
  const mf_matrix covariance = covariance_of(context, g);
  const double ratio = mf_eigenvalue_ratio(g->frame.rank, covariance);
  /* The samples of one surface say nothing about the directions off it. */
  if (g->gap == 0 && g->local_dimension == 2 && g->frame.rank == 3 &&
      ratio < MOST_ELONGATED * MOST_ELONGATED)
    return !mf_failed(context);
  search *s = mf_allocate(context, 1, sizeof *s);
  if (s) {
    s->tests.data = data, s->rank = g->frame.rank, s->covariance = covariance;

    choose(context, s, map);
  }
  free(s);
  return !mf_failed(context);
}
