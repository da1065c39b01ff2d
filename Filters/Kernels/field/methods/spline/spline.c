#include "field/methods/spline/spline.h"

#include "base/parallel.h"
#include "field/choice/noise.h"
#include "field/systems/regression.h"

enum { TILE = 1024 };

static bool plan(mf_context *context, mf_geometry *g) {
  mf_plan_by_sites(g, 1e-9); /* a spline keeps its bounds only within its knots */
  return mf_require(context, g->options.window_weights != MF_WINDOW_SHEPARD, MF_INVALID_ARGUMENT,
                    "Only Weighted Average takes Shepard weights. Choose others.") &&
         mf_check_knots(context, g, g->options.degree < 0 ? 2 : g->options.degree);
}

static void free_model(void *memory) {
  free(((mf_spline *)memory)->controls);
  free(memory);
}

static void *prepare_fit(mf_context *context, const void *job, mf_arena **arena) {
  const mf_part *part = job;
  mf_parzen *p = mf_prepare_spline_trials(context, arena, part->geometry, part->basis);
  /* A strip pays where several control points fit into a window. */
  if (p && part->basis.neighbors <= 32 &&
      ((const mf_spline *)part->model)->count > part->geometry->sites / 2) {
    p->strip = mf_arena_take(context, arena, 1, sizeof(mf_strip));
    p->hits = mf_hits_create(context, arena, p->room + MF_STRIP_ROOM);
  }
  return p;
}

static void fit_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const mf_part *part = job;
  const mf_spline *m = part->model;
  mf_parzen *p = scratch;
  const int32_t width = m->knots[0].count, height = m->knots[1].count;
  int32_t spline[3] = {(int32_t)(begin % width), (int32_t)(begin / width % height),
                       (int32_t)(begin / width / height)};
  if (p->strip)
    p->strip->count = 0; /* so that the order of the sums is the same on any thread */
  for (int64_t i = begin; i < end; ++i) {
    mf_parzen_open(p, spline);
    for (int64_t c = 0; c < part->channel_count; ++c)
      m->controls[c * m->count + i] = mf_parzen_mean(p, part->channels[c].values).mean;
    for (int a = 0; a < 3 && ++spline[a] == m->knots[a].count; ++a)
      spline[a] = 0;
  }
}

static bool fit(mf_context *context, mf_part *part) {
  const mf_geometry *g = part->geometry;
  mf_spline *m = part->model = mf_allocate_zeroed(context, 1, sizeof *m);
  if (!m)
    return false;
  double count = 1;
  for (int a = 0; a < 3; ++a)
    count *= (m->knots[a] = mf_knots_of(g, part->basis, a)).count;
  if (!mf_fits_machine(context, count * 8 * part->channel_count, "Use fewer splines: this fit"))
    return false;
  m->count = (int64_t)count;
  m->controls = mf_allocate(context, m->count * part->channel_count, sizeof(double));
  for (int c = 0; c < part->channel_count && !mf_failed(context); ++c)
    m->noise[c] = g->options.noise > 0 ? g->options.noise
                                       : part->channels[c].scale *
                                             mf_estimate_noise(context, g, part->channels[c].values,
                                                               part->basis.filters);
  return mf_parallel_for(context, (mf_loop){m->count, TILE, part, prepare_fit, fit_range});
}

static double sum_splines(const mf_spline *m, const double *controls, const mf_splines s[3],
                          int slot) {
  const double *w[3];
  for (int a = 0; a < 3; ++a)
    w[a] = s[a].weights[mf_order_along(slot, a)];
  double sum = 0;
  for (int64_t k = 0; k <= m->knots[2].degree; ++k)
    for (int j = 0; j <= m->knots[1].degree; ++j) {
      const double *row =
          controls + ((s[2].first + k) * m->knots[1].count + s[1].first + j) * m->knots[0].count +
          s[0].first;
      double along = 0;
      for (int i = 0; i <= m->knots[0].degree; ++i)
        along += w[0][i] * row[i];
      sum += w[2][k] * w[1][j] * along;
    }
  return sum;
}

static int evaluate(void *scratch, const mf_part *part, const mf_jet_block *block) {
  (void)scratch;
  const mf_spline *m = part->model;
  mf_splines s[3];
  for (int i = 0; i < block->count; ++i) {
    for (int a = 0; a < 3; ++a)
      if (i == 0 || block->x[a][i] != block->x[a][i - 1]) /* as along a grid's row */
        mf_splines_at(&m->knots[a], block->x[a][i], block->order, &s[a]);
    for (int c = 0; c < part->channel_count; ++c)
      for (int slot = 0; slot < mf_jet_size(block->order); ++slot)
        mf_jet_row(block, c, slot)[i] = sum_splines(m, m->controls + c * m->count, s, slot);
  }
  return 0;
}

static bool allows(const mf_geometry *g, mf_basis b) {
  return b.neighbors > 0 && mf_is_spline_basis(g, b);
}

const mf_method_table mf_spline_quasi_interpolant = {.name = "Spline Quasi Interpolant",
                                                     .max_degree = MF_MAX_SPLINE_DEGREE,
                                                     .averages = true,
                                                     .plan = plan,
                                                     .allows = allows,
                                                     .choose = mf_choose_spline,
                                                     .prepare_trials = mf_prepare_spline_trials,
                                                     .score = mf_score_spline,
                                                     .fit = fit,
                                                     .free_model = free_model,
                                                     .evaluate = evaluate,
                                                     .prepare_errors = mf_prepare_spline_errors,
                                                     .find_standard_errors = mf_find_spline_errors};
