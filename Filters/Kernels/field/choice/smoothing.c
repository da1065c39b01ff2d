/* The choice of the RBF methods when they smooth: of the length, of how far to pool the samples,
 * and of the kernel. Losses here differ by a few percent, so there is no race that drops losers. */
#include "field/choice/choice.h"
#include "field/choice/covariance.h"
#include "field/choice/metric.h"
#include "field/choice/test_set.h"
#include "field/geometry/channel.h"
#include "field/sampling/pooling.h"
#include "field/sampling/probes.h"

/* In spacings. A smoothing length above the first pools the samples, while there are enough. */
static const double POOLING_LENGTH = 0.85, SHORTEST = 0.04, LONGEST = 30, FIRST_LENGTH = 0.55;

enum { FEWEST_POOLED = 400, PROBED = 800, SCORED = 3000 };

static bool stretch(mf_basis *basis, double factor, double longest) {
  basis->smoothing *= factor;
  return basis->smoothing >= SHORTEST && basis->smoothing <= longest;
}

static bool can_pool(const mf_geometry *g) {
  return g->sites >= FEWEST_POOLED && g->frame.rank > 0;
}

static bool step_coarsely(const mf_geometry *g, mf_basis *basis, int direction) {
  return stretch(basis, pow(1.7, direction), can_pool(g) ? 1.7 * POOLING_LENGTH : LONGEST);
}

static bool step_finely(const mf_geometry *g, mf_basis *basis, int direction) {
  (void)g;
  return stretch(basis, pow(basis->smoothing < 0.3 ? 1.6 : 1.25, direction), LONGEST);
}

/* The basis with the kernel, or else the named one, at the degree and shape that suit it. */
static mf_basis family_of(const mf_geometry *g, mf_kernel kernel, double length) {
  const mf_options *o = &g->options;
  kernel = o->kernel == MF_KERNEL_AUTOMATIC ? kernel : o->kernel;
  const double usual = kernel == MF_KERNEL_WENDLAND ? 12 : 3;
  return (mf_basis){kernel, o->degree >= 0 ? o->degree : mf_kernel_least_degree(kernel),
                    !mf_kernel_has_shape(kernel) ? 0
                    : o->shape > 0               ? o->shape
                                                 : usual,
                    .smoothing = length};
}

static bool is_allowed(const mf_geometry *g, mf_basis basis) {
  return basis.degree >= mf_kernel_least_degree(basis.kernel) &&
         2 * mf_term_count(g->frame.rank, basis.degree) < fmin((double)g->sites, g->neighbors);
}

static mf_scored_basis tune(mf_context *context, const mf_trial_data *data, mf_basis basis,
                            bool is_fixed) {
  const mf_scored_basis start = mf_try_basis(context, data, SCORED, basis);
  return is_fixed ? start : mf_hill_climb(context, data, SCORED, start, step_finely, mf_loss);
}

static mf_scored_basis choose_kernel(mf_context *context, const mf_trial_data *data, double length,
                                     bool is_fixed) {
  const mf_geometry *g = data->geometry;
  const mf_kernel first =
      mf_may_choose_kernel(&g->options, MF_KERNEL_LINEAR) || g->options.degree == 0
          ? MF_KERNEL_LINEAR
          : MF_KERNEL_CUBIC;
  mf_scored_basis best = tune(context, data, family_of(g, first, length), is_fixed);
  static const mf_kernel smoother[] = {MF_KERNEL_THIN_PLATE, MF_KERNEL_CUBIC, MF_KERNEL_QUINTIC};
  for (size_t k = 0;
       g->options.kernel == MF_KERNEL_AUTOMATIC && k < sizeof smoother / sizeof *smoother; ++k) {
    const mf_basis basis = family_of(g, smoother[k], length);
    const mf_scored_basis entry =
        smoother[k] > first && is_allowed(g, basis) ? tune(context, data, basis, is_fixed) : best;
    best = mf_beats(&entry.score, &best.score, 0.05) ? entry : best;
  }
  return best;
}

/* Holdouts stand for the gaps. Where samples are far denser, as in a wall layer, a smoothing that
 * helps a little there may wipe out what they resolve. */
static bool erases_detail(mf_context *context, const mf_trial_data *data, mf_basis smoothed,
                          mf_basis plain) {
  const mf_geometry *g = data->geometry;
  const double harmless = 1.2;
  mf_test_set *tests = g->holdouts ? mf_allocate(context, 1, sizeof *tests) : NULL;
  if (!tests)
    return false;
  tests->data = data, tests->count = (int)fmin(MF_TEST_SET_SIZE, (double)g->sites);
  for (int i = 0; i < tests->count; ++i)
    tests->predictions[i] =
        (mf_prediction){mf_holdout_alone(mf_spread_site(g, i, tests->count)), .map = mf_identity()};
  mf_score scores[2] = {0};
  mf_test_set_gather(context, tests, MF_METRIC_THINNING, g->options.metric.step_limit);
  for (int i = 0; i < 2 && mf_test_set_predict(context, tests, i ? plain : smoothed, 1, NULL); ++i)
    scores[i] = mf_test_set_score(tests, 0);
  free(tests);
  return mf_loss(&scores[0]) > harmless * mf_loss(&scores[1]);
}

/* On the samples themselves, smoothing has to beat the best interpolation. */
static mf_choice choose_unpooled(mf_context *context, const mf_trial_data *data, double length) {
  mf_choice plain;
  if (!mf_race_kernels(context, data, &plain))
    return plain;
  mf_basis basis = plain.basis;
  basis.smoothing = MF_NO_SMOOTHING;
  const mf_scored_basis interpolation = mf_try_basis(context, data, SCORED, basis);
  basis.smoothing = length;
  mf_scored_basis best = tune(context, data, basis, false);
  if (length > 2 * SHORTEST) {
    const mf_scored_basis other = choose_kernel(context, data, length, false);
    best = mf_beats(&other.score, &best.score, 0.4) ? other : best;
  }
  return mf_beats(&best.score, &interpolation.score, 0.4) &&
                 !erases_detail(context, data, best.basis, plain.basis)
             ? mf_choice_of(best)
             : plain;
}

static mf_scored_basis probe(mf_context *context, const mf_trial_data *data, double length) {
  const mf_geometry *g = data->geometry;
  const mf_basis cubic = family_of(g, MF_KERNEL_CUBIC, length);
  return mf_try_basis(context, data, PROBED,
                      is_allowed(g, cubic) ? cubic : family_of(g, MF_KERNEL_LINEAR, length));
}

static mf_scored_basis climb(mf_context *context, const mf_trial_data *data,
                             mf_scored_basis start) {
  return mf_hill_climb(context, data, PROBED, start, step_coarsely, mf_loss);
}

/* Samples along a line may share an error, such as an instrument's drift. Their own line then
 * predicts them best without smoothing, and other lines with it. Returns the longer length that
 * clearly helps those, or 0. */
static double length_across_lines(mf_context *context, mf_trial_data data, double length) {
  data.leaves_out_lines = true;
  const mf_scored_basis start = probe(context, &data, length), best = climb(context, &data, start);
  return best.basis.smoothing > length && mf_beats(&best.score, &start.score, 0.4)
             ? best.basis.smoothing
             : 0;
}

static bool choose_length(mf_context *context, mf_geometry **geometry, mf_channel *channels,
                          int count, mf_choice *choice) {
  const bool is_manual = (*geometry)->options.smoothing == MF_SMOOTHING_MANUAL;
  mf_trial_data data = {*geometry, channels, .channel_count = count};
  double length = 0, least = is_manual ? (*geometry)->options.smoothing_length : 0;
  int poolings = 0;
  for (; !mf_failed(context); ++poolings) {
    length =
        is_manual ? 0 : climb(context, &data, probe(context, &data, FIRST_LENGTH)).basis.smoothing;
    if ((*geometry)->line_trials > 0)
      least = length_across_lines(context, data, length);
    if (fmax(length, least) <= POOLING_LENGTH || !can_pool(*geometry) ||
        (poolings == 0 && least == 0 &&
         erases_detail(context, &data, family_of(*geometry, MF_KERNEL_THIN_PLATE, length),
                       family_of(*geometry, MF_KERNEL_THIN_PLATE, 0))) ||
        !mf_pool(context, geometry, channels, count))
      break;
    data.geometry = *geometry;
    least /= mf_coarsening_of(*geometry);
  }
  if (!mf_failed(context))
    *choice = poolings > 0 || least > length
                  ? mf_choice_of(choose_kernel(context, &data, fmax(length, least), least > length))
                  : choose_unpooled(context, &data, length);
  choice->poolings = poolings;
  return !mf_failed(context);
}

bool mf_choose_smoothing(mf_context *context, mf_geometry **geometry, mf_channel *channels,
                         int count, mf_choice *choice) {
  if (!mf_may_krige(*geometry))
    return choose_length(context, geometry, channels, count, choice);
  mf_geometry *pooled = mf_geometry_retain(*geometry);
  mf_channel *copies = mf_copy_channels(context, *geometry, channels, count);
  if (!mf_failed(context) && choose_length(context, &pooled, copies, count, choice))
    mf_try_kriging(context, &(mf_trial_data){*geometry, channels, .channel_count = count},
                   pooled->spacing / (*geometry)->spacing, choice);
  const bool is_pooled = !mf_failed(context) && choice->poolings > 0;
  mf_free_values(is_pooled ? channels : copies, copies ? count : 0);
  mf_geometry_destroy(is_pooled ? *geometry : pooled);
  if (is_pooled)
    memcpy(channels, copies, sizeof *channels * (size_t)count), *geometry = pooled;
  free(copies);
  return !mf_failed(context);
}
