/* The nearest sample and Shepard's inverse distance, as methods that give values only. */
#include "field/validation/folds.h"

#include "search/neighbors.h"

enum { SHEPARD_NEIGHBORS = 32 };

typedef struct {
  const mf_geometry *geometry;
  mf_isa isa;
  mf_hits hits;
} searcher;

static bool plan(mf_context *context, mf_geometry *g) {
  (void)context;
  g->neighbors = g->method == &mf_nearest_sample ? 1 : SHEPARD_NEIGHBORS;
  mf_plan_by_sites(g, 1e100);
  return true;
}

static void *prepare_trials(mf_context *context, mf_arena **arena, const mf_geometry *g,
                            mf_basis basis) {
  (void)basis;
  searcher *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    *s = (searcher){g, context->isa, mf_hits_create(context, arena, g->neighbors)};
  return s;
}

static void *prepare_evaluation(mf_context *context, mf_arena **arena, const mf_part *part,
                                const mf_jet_block *like) {
  (void)like;
  return prepare_trials(context, arena, part->geometry, part->basis);
}

static double predict(searcher *s, mf_hole around, const double *values) {
  mf_query query = mf_query_off_ties(around.centre, s->geometry->neighbors, 0);
  query.hole = around;
  MF_DISPATCH(s->isa, mf_find_nearest)(&s->geometry->tree, &query, &s->hits);
  double mean = 0, total = 0;
  for (int k = 0; k < s->hits.count; ++k) {
    const int32_t site = s->hits.index[k];
    const double weight = 1 / (mf_tree_distance2(&s->geometry->tree, site, around.centre) + 1e-100);

    total += weight, mean += weight / total * (values[site] - mean);
  }
  return mean;
}

static mf_score score(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                      int count) {
  (void)basis, (void)count;
  const mf_geometry *g = ((searcher *)scratch)->geometry;
  const mf_holdout holdout = mf_trial_holdout(g, trial);
  mf_score sum = {.count = mf_is_wanted(channels, holdout.site)};
  if (sum.count)
    mf_score_add(&sum, channels, holdout.site, 1,
                 channels->values[holdout.site] -
                     predict(scratch, mf_hole_of(g, holdout), channels->values));
  return sum;
}

static int evaluate(void *scratch, const mf_part *part, const mf_jet_block *block) {
  for (int i = 0; i < block->count; ++i)
    block->jets[i] =
        predict(scratch, (mf_hole){.centre = {block->x[0][i], block->x[1][i], block->x[2][i]}},
                part->channels->values);
  return 0;
}

#define BASELINE                                                                                   \
  {                                                                                                \
    .plan = plan, .prepare_trials = prepare_trials, .score = score,                                \
    .prepare_evaluation = prepare_evaluation, .evaluate = evaluate                                 \
  }

const mf_method_table mf_nearest_sample = BASELINE, mf_inverse_distance = BASELINE;
