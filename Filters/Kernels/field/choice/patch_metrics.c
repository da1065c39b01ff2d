/* A grid is stretched because its values change little along its long steps, but survey lines are
 * not laid out so. To tell them apart, sites are predicted across their longest step, once in their
 * local metric and once in that of the whole field. */
#include "base/parallel.h"
#include "base/ties.h"
#include "field/choice/metric.h"
#include "field/choice/test_set.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/sampling/local_metric.h"
#include "field/sampling/probes.h"

enum { TRIED = 96 };

/* A step leads off the grid if it is longer than this many gaps. */
static const double STEP_GAPS = MF_OFF_TIES_10(8);
/* So many of the sites must be stretched, and the geometric mean of their errors fall to this
 * share. Errors differ by decades between the parts of a grid, so their RMS would heed one part
 * alone. */
static const double STRETCHED_SHARE = 0.25, GAIN = 0.7;
/* The sites within this share of the longest step are held out too. */
static const double HELD_OUT = MF_OFF_TIES(0.4);
/* As a share of the range: errors below this are as good as none. */
static const double NEGLIGIBLE = 1e-5;

typedef struct {
  const mf_geometry *geometry;
  double limit, longest[TRIED]; /* 0 where a site is not stretched, and -1 while it waits */
} survey;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  (void)job;
  return mf_arena_take(context, arena, 1, sizeof(mf_metric_search));
}

static void measure(mf_context *context, void *job, void *search, int64_t begin, int64_t end) {
  (void)context;
  survey *s = job;
  for (int64_t i = begin; i < end; ++i) {
    if (s->longest[i] >= 0)
      continue;
    const mf_local_metric local =
        mf_local_metric_at(s->geometry, mf_spread_site(s->geometry, i, TRIED), s->limit, search);
    s->longest[i] = !local.is_complete ? -1 : local.is_stretched ? local.longest : 0;
  }
}

static bool seat_stretched(mf_context *context, double limit, mf_matrix map, mf_test_set *tests) {
  const mf_geometry *g = tests->data->geometry;
  survey s = {g, .limit = limit};
  for (int i = 0; i < TRIED; ++i)
    s.longest[i] = -(double)mf_owns_site(g, mf_spread_site(g, i, TRIED));
  do
    mf_parallel_for(context, (mf_loop){TRIED, 8, &s, prepare, measure});
  while (mf_fetch_halo(context, g));
  tests->count = 0;
  if (!mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, s.longest, TRIED))
    return false;
  for (int i = 0; i < TRIED; ++i)
    if (s.longest[i] > 0)
      tests->predictions[tests->count++] = (mf_prediction){
          {mf_spread_site(g, i, TRIED), .radius = HELD_OUT * s.longest[i]}, .map = map};
  return tests->count >= STRETCHED_SHARE * TRIED;
}

static double mean_log_error(mf_context *context, mf_test_set *tests, double step_limit) {
  double sum = 0;
  if (mf_test_set_gather(context, tests, MF_METRIC_THINNING, step_limit) &&
      mf_test_set_predict(context, tests, MF_METRIC_BASIS, 1, NULL))
    for (int i = 0; i < tests->count; ++i)
      sum += log(fabs(tests->errors[i]) + NEGLIGIBLE);
  return sum / tests->count;
}

bool mf_choose_patch_metrics(mf_context *context, const mf_trial_data *data, mf_metric *metric) {
  const mf_geometry *g = data->geometry;
  const double limit = fmax(STEP_GAPS * g->gap, MF_COINCIDENT);

  if (g->gap == 0 && g->local_dimension == g->frame.rank && !g->holdouts)
    return true;
  mf_test_set *tests = mf_allocate(context, 1, sizeof *tests);
  if (tests && (tests->data = data, seat_stretched(context, limit, metric->map, tests))) {
    const double plain = mean_log_error(context, tests, 0);
    const double own = mean_log_error(context, tests, limit);
    if (own < plain + log(GAIN))
      *metric = (mf_metric){mf_identity(), limit};
  }
  free(tests);
  return !mf_failed(context);
}
