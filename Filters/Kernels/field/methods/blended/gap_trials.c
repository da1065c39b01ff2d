/* The trials that predict one held-out site each, across a gap or from other lines. */
#include "base/ties.h"
#include "field/geometry/ranks.h"
#include "field/methods/blended/cover.h"
#include "field/sampling/holdouts.h"

enum { SINGLE_TRIALS = 512, LINE_TRIALS = 384, FEWEST_SITES = 40 };

/* Each costs a solve, as a patch with this many sites to score does. */
static const double SAMPLES_PER_TRIAL = 6;
/* Of the stencil of a held-out site (mf_metric_query): enough for it to span a gap. */
static const double THINNING = MF_OFF_TIES(0.35);
/* Samples lie in lines if this share of them does. Of random ones, a sixth seem to. */
static const double IN_LINES = 1.0 / 3;

mf_stencil_search mf_trial_stencil_search(const mf_geometry *g) {
  return (mf_stencil_search){
      (int)fmin(MF_PREDICTION_SITES, g->options.tuning.box_neighbors[g->frame.rank]), THINNING,
      .step_limit = g->options.metric.step_limit};
}

static bool plan_line_trials(mf_context *context, mf_geometry *g, mf_stencil_search stencil_search,
                             mf_prediction *predictions) {
  for (int i = 0; i < LINE_TRIALS; ++i)
    predictions[i] = (mf_prediction){mf_spread_holdout(g, i, LINE_TRIALS), .map = mf_identity()};
  stencil_search.leaves_out_line = true;
  double lined = 0;
  mf_find_prediction_stencils(context, g, stencil_search, LINE_TRIALS, predictions);
  for (int i = 0; i < LINE_TRIALS; ++i)
    lined += predictions[i].count > 0;
  mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, &lined, 1);
  g->line_trials = lined > IN_LINES * LINE_TRIALS ? LINE_TRIALS : 0;
  return !mf_failed(context);
}

bool mf_plan_predictions(mf_context *context, mf_geometry *g, mf_cover *cover) {
  /* Without boxes or gaps, as on a surface, sites are left out one at a time. */
  const int count = cover->prediction_count =
      g->holdouts || cover->cells ? g->holdout_count : (int)fmin(SINGLE_TRIALS, (double)g->sites);
  const bool tries_lines = g->options.smoothing == MF_SMOOTHING_AUTOMATIC && !g->is_lattice &&
                           !g->counts_steps && !g->finest && !g->options.scores_all &&
                           g->frame.rank > 1 && g->sites >= FEWEST_SITES;
  if (count == 0 && !tries_lines)
    return true;
  cover->predictions =
      mf_allocate(context, count + tries_lines * LINE_TRIALS, sizeof *cover->predictions);
  for (int i = 0; cover->predictions && i < count; ++i)
    cover->predictions[i] = (mf_prediction){mf_spread_holdout(g, i, count), .map = mf_identity()};
  if (count > 0)
    g->trials = count, g->samples_per_trial = SAMPLES_PER_TRIAL;
  const mf_stencil_search stencil_search = mf_trial_stencil_search(g);
  return cover->predictions &&
         mf_find_prediction_stencils(context, g, stencil_search, count, cover->predictions) &&
         (!tries_lines || plan_line_trials(context, g, stencil_search, cover->predictions + count));
}

const mf_prediction *mf_trial_prediction(const mf_geometry *g, int64_t trial) {
  const mf_cover *cover = g->plan;
  const mf_prediction *predictions = cover->predictions;
  return trial >= g->trials            ? predictions + cover->prediction_count + (trial - g->trials)
         : cover->prediction_count > 0 ? predictions + trial
                                       : NULL;
}
