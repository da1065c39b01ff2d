/* The number of splines, the size of the windows and the filter, by the errors at samples left out.
 */
#include "field/choice/choice.h"
#include "field/methods/spline/spline.h"

enum { MOST_CONTROLS = 1 << 22 };

void *mf_prepare_spline_trials(mf_context *context, mf_arena **arena, const mf_geometry *g,
                               mf_basis basis) {
  mf_parzen *p = mf_arena_take(context, arena, 1, sizeof *p);
  if (p)
    mf_parzen_prepare(context, arena, g, basis, p);
  return p;
}

mf_score mf_score_spline(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                         int count) {
  (void)basis;
  mf_parzen *p = scratch;
  const mf_geometry *g = p->geometry;
  const mf_holdout holdout = mf_trial_holdout(g, trial);
  const int32_t site = holdout.site;
  mf_score score = {.count = mf_is_wanted(channels, site)};
  p->hole = mf_hole_of(g, holdout);
  mf_splines s[3];
  for (int a = 0; a < 3; ++a)
    mf_splines_at(&p->knots[a], g->tree.x[a][site], 0, &s[a]);
  for (int first = 0; score.count && first < count; first += MF_MAX_CHANNELS) {
    double sums[MF_MAX_CHANNELS] = {0};
    for (int k = 0; k < mf_tensor_size(p->knots); ++k) {
      int32_t spline[3];
      const double weight = mf_tensor_weight(p->knots, s, k, spline);
      mf_parzen_open(p, spline);
      if (p->hits.count == 0)
        return (mf_score){0};
      for (int c = first; c < count && c < first + MF_MAX_CHANNELS; ++c)
        sums[c - first] += weight * mf_parzen_mean(p, channels[c].values).mean;
    }
    for (int c = first; c < count && c < first + MF_MAX_CHANNELS; ++c)
      mf_score_add(&score, &channels[c], site, mf_weight_of(g, site),
                   channels[c].values[site] - sums[c - first]);
  }
  return score;
}

static double count_controls(const mf_geometry *g, mf_basis basis) {
  double count = 1;
  for (int a = 0; a < 3; ++a)
    count *= mf_knots_of(g, basis, a).count;
  return count;
}

static bool is_affordable(const mf_geometry *g, mf_basis basis) {
  return count_controls(g, basis) <= fmin(MOST_CONTROLS, 1000 + 8 * (double)g->sites);
}

bool mf_is_spline_basis(const mf_geometry *g, mf_basis basis) {
  return basis.degree == (g->options.degree < 0 ? 2 : g->options.degree) && basis.cell > 0 &&
         (basis.cell >= 1 || is_affordable(g, basis));
}

/* Knots as far apart as a window's radius blur about as much as the window does. */
static void follow_window(const mf_geometry *g, mf_basis *basis) {
  basis->cell = g->options.radius > 0 ? g->options.radius * g->frame.unit
                                      : mf_radius_holding(g, basis->neighbors);
  while (!is_affordable(g, *basis) && basis->cell < 1)
    basis->cell *= 1.25;
}

static bool step_window(const mf_geometry *g, mf_basis *basis, int direction) {
  const int neighbors = (int)lround(basis->neighbors * pow(1.6, direction));
  const bool moves =
      neighbors != basis->neighbors && neighbors <= fmin(MF_MAX_NEIGHBORS, (double)g->sites - 1);
  basis->neighbors = neighbors;
  follow_window(g, basis);
  const bool is_open = g->options.neighbors == 0 &&
                       (g->options.radius == 0 || g->options.window_weights == MF_WINDOW_NEAREST);
  return is_open && moves && neighbors >= (basis->filters ? 8 : 1) &&
         neighbors >= g->options.least_window;
}

static bool step_knots(const mf_geometry *g, mf_basis *basis, int direction) {
  const double before = count_controls(g, *basis);
  basis->cell *= pow(1.5, -direction);
  return count_controls(g, *basis) != before && is_affordable(g, *basis);
}

/* Outliers would drown a sum of squares. */
static double mean_magnitude(const mf_score *score) {
  return score->magnitudes / fmax(1, (double)score->count);
}

bool mf_choose_spline(mf_context *context, mf_geometry **geometry, mf_channel *channels, int count,
                      mf_choice *choice) {
  const mf_geometry *g = *geometry;
  const mf_options *o = &g->options;
  const mf_trial_data data = {g, channels, .channel_count = count};
  mf_basis basis = {.degree = o->degree < 0 ? 2 : o->degree,
                    .neighbors = o->neighbors ? o->neighbors : (int)fmax(13, o->least_window),
                    .filters = o->outlier_filter == MF_OUTLIER_FILTER_ON};
  follow_window(g, &basis);
  const double windows = pow(basis.degree + 1, g->frame.rank),
               samples = fmax(100, fmin(2000, 18000 / windows));
  mf_scored_basis best = mf_try_basis(context, &data, samples, basis);
  if (o->outlier_filter == MF_OUTLIER_FILTER_AUTOMATIC && best.score.count > 0) {
    basis.filters = true;
    const mf_scored_basis filtered = mf_try_basis(context, &data, samples, basis);
    /* Among normal errors, the filter wins by no more than chance. */
    if (mean_magnitude(&filtered.score) * (1.01 + 0.6 / sqrt((double)best.score.count)) <
        mean_magnitude(&best.score))
      best = filtered;
  }
  double (*loss)(const mf_score *) = best.basis.filters ? mean_magnitude : mf_loss;
  best = mf_hill_climb(context, &data, samples, best, step_window, loss);
  *choice = mf_choice_of(mf_hill_climb(context, &data, samples, best, step_knots, loss));
  return !mf_failed(context);
}
