#include "field/choice/panel.h"

#include "base/parallel.h"
#include "field/shared/share.h"

static const int NEIGHBORS[] = {0, 8, 24, 32};

typedef struct {
  mf_panel *panel;
  mf_basis basis;
  const mf_matrix *maps;
} job;

typedef struct {
  mf_solver solver;
  mf_block one;
} scratch;

bool mf_panel_gather(mf_context *context, mf_panel *panel, double thinning, double step_limit) {
  const mf_contest *c = panel->contest;
  const mf_gathering gathering = {NEIGHBORS[c->geometry->frame.rank], thinning, step_limit,
                                  .leaves_out_line = c->leaves_out_lines};
  return mf_gather_predictions(context, c->geometry, gathering, panel->count, panel->predictions) &&
         (!c->geometry->share ||
          mf_share_values(context, c->geometry, c->channels, c->channel_count));
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_geometry *g = ((const job *)self)->panel->contest->geometry;
  const int size = NEIGHBORS[g->frame.rank];
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s) {
    mf_solver_prepare(context, arena,
                      (mf_solver_plan){g->frame.rank, size, size,
                                       .degree = ((const job *)self)->basis.degree,
                                       .sampling = mf_sampling_of(g)},
                      &s->solver);
    s->one = mf_block_create(context, arena, 1, 0, 1);
  }
  return s;
}

static void predict(mf_context *context, void *self, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const mf_contest *c = j->panel->contest;
  scratch *s = memory;
  for (int64_t i = begin; i < end; ++i) {
    const mf_prediction *p = &j->panel->predictions[i % j->panel->count];
    j->panel->errors[i] = -1;
    if (p->count == 0)
      continue;
    mf_load_prediction(c->geometry, p, j->maps ? &j->maps[i / j->panel->count] : &p->map,
                       &s->solver);
    j->panel->errors[i] = sqrt(mf_score_prediction(c->geometry, p, &s->solver, &s->one, j->basis,
                                                   c->channels, c->channel_count)
                                   .squares);
  }
}

bool mf_panel_predict(mf_context *context, mf_panel *panel, mf_basis basis, int count,
                      const mf_matrix *maps) {
  const int64_t total = (int64_t)count * panel->count;
  return mf_parallel_for(context,
                         (mf_loop){total, 32, &(job){panel, basis, maps}, prepare, predict}) &&
         mf_reduce(context, mf_team_of(panel->contest->geometry), MF_REDUCE_MAX, panel->errors,
                   total);
}

mf_score mf_panel_score(const mf_panel *panel, int map) {
  mf_score score = {0};
  for (int i = 0; i < panel->count; ++i) {
    const double error = panel->errors[map * panel->count + i];
    if (error >= 0)
      score.squares += error * error, score.magnitudes += error, ++score.count;
  }
  return score;
}
