#include "field/choice/test_set.h"

#include "base/parallel.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"

static const int NEIGHBORS[] = {0, 8, 24, 32};

typedef struct {
  mf_test_set *tests;
  mf_basis basis;
  const mf_matrix *maps;
} job;

typedef struct {
  mf_solver solver;
  mf_jet_block one;
} scratch;

bool mf_test_set_gather(mf_context *context, mf_test_set *tests, double thinning,
                        double step_limit) {
  const mf_trial_data *c = tests->data;
  const mf_stencil_search stencil_search = {NEIGHBORS[c->geometry->frame.rank], thinning,
                                            step_limit, .leaves_out_line = c->leaves_out_lines};
  return mf_find_prediction_stencils(context, c->geometry, stencil_search, tests->count,
                                     tests->predictions) &&
         (!c->geometry->distribution ||
          mf_fetch_halo_values(context, c->geometry, c->channels, c->channel_count));
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_geometry *g = ((const job *)self)->tests->data->geometry;
  const int size = NEIGHBORS[g->frame.rank];
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s) {
    mf_solver_prepare(context, arena,
                      (mf_solver_plan){g->frame.rank, size, size,
                                       .degree = ((const job *)self)->basis.degree,
                                       .sampling = mf_sampling_of(g)},
                      &s->solver);
    s->one = mf_jet_block_create(context, arena, 1, 0, 1);
  }
  return s;
}

static void predict(mf_context *context, void *self, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const mf_trial_data *c = j->tests->data;
  scratch *s = memory;
  for (int64_t i = begin; i < end; ++i) {
    const mf_prediction *p = &j->tests->predictions[i % j->tests->count];
    j->tests->errors[i] = -1;
    if (p->count == 0)
      continue;
    mf_load_prediction(c->geometry, p, j->maps ? &j->maps[i / j->tests->count] : &p->map,
                       &s->solver);
    j->tests->errors[i] = sqrt(mf_score_prediction(c->geometry, p, &s->solver, &s->one, j->basis,
                                                   c->channels, c->channel_count)
                                   .squares);
  }
}

bool mf_test_set_predict(mf_context *context, mf_test_set *tests, mf_basis basis, int count,
                         const mf_matrix *maps) {
  const int64_t total = (int64_t)count * tests->count;
  return mf_parallel_for(context,
                         (mf_loop){total, 32, &(job){tests, basis, maps}, prepare, predict}) &&
         mf_reduce(context, mf_team_of(tests->data->geometry), MF_REDUCE_MAX, tests->errors, total);
}

mf_score mf_test_set_score(const mf_test_set *tests, int map) {
  mf_score score = {0};
  for (int i = 0; i < tests->count; ++i) {
    const double error = tests->errors[map * tests->count + i];
    if (error >= 0)
      score.squares += error * error, score.magnitudes += error, ++score.count;
  }
  return score;
}
