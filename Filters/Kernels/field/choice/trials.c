#include "field/choice/trials.h"

#include "base/parallel.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"

#include <string.h>

typedef struct {
  const mf_trial_data *data;
  const mf_basis *bases;
  int count;
  int64_t trials, *numbers;
  bool *is_mine;       /* null in one process */
  double (*scores)[4]; /* [basis][trial], with the members of mf_score */
} job;

int64_t mf_trials_for(const mf_geometry *g, double samples) {
  return (int64_t)mf_lesser(ceil(samples / g->samples_per_trial), (double)g->trials);
}

/* The first number from the golden section of n that has no divisor in common with it. */
static int64_t golden_stride(int64_t n) {
  for (int64_t stride = (int64_t)(0.6180339887 * (double)n) + 1;; ++stride) {
    int64_t a = n, b = stride;
    while (b) {
      const int64_t rest = a % b;
      a = b, b = rest;
    }
    if (a == 1)
      return stride;
  }
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const job *j = self;
  mf_basis largest = j->bases[0];
  for (int i = 1; i < j->count; ++i)
    largest.degree = j->bases[i].degree > largest.degree ? j->bases[i].degree : largest.degree;
  return j->data->geometry->method->prepare_trials(context, arena, j->data->geometry, largest);
}

static void score_range(mf_context *context, void *self, void *scratch, int64_t begin,
                        int64_t end) {
  (void)context;
  const job *j = self;
  const mf_trial_data *c = j->data;
  for (int64_t i = begin; i < end; ++i) {
    mf_score s = {0};
    if (!j->is_mine || j->is_mine[i % j->trials])
      s = c->geometry->method->score(scratch, j->numbers[i % j->trials], j->bases[i / j->trials],
                                     c->channels, c->channel_count);
    memcpy(j->scores[i], (double[4]){s.squares, s.magnitudes, (double)s.count, (double)s.replaced},
           sizeof *j->scores);
  }
}

static bool assign_trials(mf_context *context, job *j) {
  const mf_trial_data *c = j->data;
  mf_basis widest = j->bases[0];
  for (int i = 1; i < j->count; ++i)
    widest = j->bases[i].neighbors > widest.neighbors ? j->bases[i] : widest;
  j->is_mine = mf_allocate(context, j->trials, sizeof *j->is_mine);
  return j->is_mine &&
         mf_assign_trials(context, c->geometry, widest, j->trials, j->numbers, j->is_mine) &&
         mf_fetch_halo_values(context, c->geometry, c->channels, c->channel_count);
}

bool mf_run_trials(mf_context *context, const mf_trial_data *data, int64_t first, int64_t end,
                   int count, const mf_basis *bases, mf_score *scores) {
  const int64_t total = count * (end - first), all = data->geometry->trials;
  if (total <= 0)
    return !mf_failed(context);
  job j = {data,
           bases,
           count,
           end - first,
           mf_allocate(context, end - first, sizeof(int64_t)),
           .scores = mf_allocate(context, total, sizeof *j.scores)};
  /* Where all are scored, their own order keeps neighbours together. */
  const int64_t stride = j.trials == all ? 1 : golden_stride(all);
  for (int64_t i = 0; j.numbers && i < j.trials; ++i)
    j.numbers[i] = first < all ? (first + i) * stride % all : first + i;
  const mf_team *team = mf_team_of(data->geometry);
  if (j.numbers && j.scores && (!team || assign_trials(context, &j)) &&
      mf_parallel_for(context, (mf_loop){total, total < 256 ? 4 : 16, &j, prepare, score_range}) &&
      mf_reduce(context, team, MF_REDUCE_SUM, j.scores[0], 4 * total))
    for (int64_t i = 0; i < total; ++i) {
      mf_score *sum = &scores[i / j.trials];
      sum->squares += j.scores[i][0];
      sum->magnitudes += j.scores[i][1];
      sum->count += (int64_t)j.scores[i][2];
      sum->replaced += (int64_t)j.scores[i][3];
    }
  free(j.numbers), free(j.is_mine), free(j.scores);
  return !mf_failed(context);
}

mf_scored_basis mf_try_basis(mf_context *context, const mf_trial_data *data, double samples,
                             mf_basis basis) {
  mf_scored_basis entry = {.basis = basis};
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0); /* the number of tries is not known */
  const mf_geometry *g = data->geometry;
  if (data->leaves_out_lines && g->line_trials > 0)
    mf_run_trials(context, data, g->trials, g->trials + g->line_trials, 1, &basis, &entry.score);
  else
    mf_run_trials(context, data, 0, mf_trials_for(g, samples), 1, &basis, &entry.score);
  context->span = span;
  return entry;
}

mf_scored_basis mf_hill_climb(mf_context *context, const mf_trial_data *data, double samples,
                              mf_scored_basis best, mf_basis_stepper *stepper,
                              double (*loss)(const mf_score *)) {
  bool has_moved = false;
  for (int direction = 1; direction >= -1 && !has_moved; direction -= 2)
    for (mf_basis next = best.basis;
         !mf_failed(context) && stepper(data->geometry, &next, direction);) {
      const mf_scored_basis entry = mf_try_basis(context, data, samples, next);
      /* Closer than this, the two differ by rounding. */
      if (!(loss(&entry.score) * (1 + 1e-6) + 1e-12 < loss(&best.score)))
        break;
      best = entry, has_moved = true;
    }
  return best;
}
