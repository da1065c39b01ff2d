#include "field/methods/blended/gap_error.h"

#include "base/parallel.h"
#include "base/ties.h"
#include "field/geometry/ranks.h"
#include "field/methods/blended/cover.h"
#include "field/methods/blended/patch_fits.h"

/* An error below this share of the RMS error is not worth correcting. */
static const double SLIGHT = MF_OFF_TIES(0.25);

typedef struct {
  const mf_trial_data *data;
  mf_basis basis;
  const mf_prediction *holes;
  double *squares; /* of their errors */

  /* For those that are corrected: their numbers, the stencils around their positions, and the
   * shares of their squares that count. */
  int count, *numbers;
  mf_prediction *gaps;
  double *shares;
} job;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const job *j = self;
  return mf_patch_solver_create(context, arena, j->data->geometry, MF_PREDICTION_SITES + 1,
                                j->basis.degree);
}

static void predict(mf_context *context, void *self, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const mf_trial_data *c = j->data;
  mf_patch_solver *s = scratch;
  for (const mf_prediction *p = j->holes + begin; p < j->holes + end; ++p)
    if (p->count > 0) {
      mf_load_prediction(c->geometry, p, &p->map, &s->solver);
      j->squares[p - j->holes] = mf_score_prediction(c->geometry, p, &s->solver, &s->probes,
                                                     j->basis, c->channels, c->channel_count)
                                     .squares;
    }
}

static void compare(mf_context *context, void *self, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const mf_geometry *g = j->data->geometry;
  mf_solver *solver = &((mf_patch_solver *)scratch)->solver;
  for (int64_t i = begin; i < end; ++i) {
    const mf_prediction *gap = &j->gaps[i], *hole = &j->holes[j->numbers[i]];
    if (hole->count > 0)
      j->shares[i] =
          fmin(1, mf_prediction_variance(g, gap, gap->holdout.position, solver, j->basis) /
                      mf_prediction_variance(g, hole, mf_tree_vector(&g->tree, hole->holdout.site),
                                             solver, j->basis));
  }
}

static bool correct(mf_context *context, job *j, mf_choice *choice) {
  const mf_geometry *g = j->data->geometry;
  const int all = g->holdout_count;
  if (!mf_parallel_for(context, (mf_loop){all, 32, j, prepare, predict}) ||
      !mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, j->squares, all))
    return false;
  for (int i = 0; i < all; ++i)
    if (sqrt(j->squares[i]) > SLIGHT * choice->error)
      j->numbers[j->count] = i, j->gaps[j->count++] = j->holes[i];
  mf_stencil_search stencil_search = mf_trial_stencil_search(g);
  stencil_search.is_at_position = true;
  if (!mf_find_prediction_stencils(context, g, stencil_search, j->count, j->gaps) ||
      !mf_parallel_for(context, (mf_loop){j->count, 16, j, prepare, compare}) ||
      !mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, j->shares, j->count))
    return false;
  for (int i = 0; i < j->count; ++i)
    j->squares[j->numbers[i]] *= j->shares[i];
  double sum = 0;
  for (int i = 0; i < all; ++i)
    sum += j->squares[i];
  choice->error = sqrt(sum / all);
  return true;
}

bool mf_correct_gap_error(mf_context *context, const mf_trial_data *data, mf_choice *choice) {
  const mf_geometry *g = data->geometry;
  const int all = g->holdout_count;
  if (all == 0 || choice->basis.smoothing > 0 || mf_kernel_has_shape(choice->basis.kernel))
    return true;
  job j = {data,
           choice->basis,
           ((const mf_cover *)g->plan)->predictions,
           mf_allocate_zeroed(context, all, sizeof(double)),
           .numbers = mf_allocate(context, all, sizeof(int)),
           .gaps = mf_allocate(context, all, sizeof(mf_prediction)),
           .shares = mf_allocate_zeroed(context, all, sizeof(double))};
  const bool ok = !mf_failed(context) && correct(context, &j, choice);
  free(j.squares), free(j.numbers), free(j.gaps), free(j.shares);
  return ok;
}
