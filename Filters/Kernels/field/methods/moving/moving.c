#include "field/methods/moving/moving.h"

#include "field/choice/choice.h"
#include "field/geometry/sites.h"
#include "field/methods/moving/tangent.h"
#include "field/systems/regression.h"

enum { SCORED = 1200 };

typedef struct {
  mf_window window;
  int terms;
  mf_monomial monomials[MF_MAX_TERMS];
  mf_eigensystem plane; /* on a sheet */
  double *rows;         /* the terms at each sample */
  mf_regression regression;
  mf_dual *weights, *dual_rows;
} fitter;

static bool is_average(const mf_geometry *g) { return g->method == &mf_weighted_average; }
static int rank_of(const mf_geometry *g) { return g->frame.rank - g->is_sheet; }

static bool plan(mf_context *context, mf_geometry *g) {
  const mf_options *o = &g->options;
  const mf_window_weights weights = o->window_weights;
  mf_plan_by_sites(g, g->spacing);
  g->is_sheet = !is_average(g) && mf_find_sheet(context, g);
  return is_average(g)
             ? mf_require(context,
                          weights == MF_WINDOW_AUTOMATIC || weights == MF_WINDOW_GAUSSIAN ||
                              weights == MF_WINDOW_INVERSE_DISTANCE || weights == MF_WINDOW_SHEPARD,
                          MF_INVALID_ARGUMENT,
                          "Weighted Average takes Gaussian, inverse-distance or Shepard weights. "
                          "Choose one "
                          "of those.")
             : mf_require(context, o->degree <= MF_REGRESSION_DEGREE, MF_INVALID_ARGUMENT,
                          "The polynomial degree is %d. Moving Least Squares takes 0 to %d.",
                          o->degree, MF_REGRESSION_DEGREE);
}

static fitter *prepare(mf_context *context, mf_arena **arena, const mf_geometry *g, mf_basis basis,
                       int order) {
  fitter *f = mf_arena_take(context, arena, 1, sizeof *f);
  if (!f)
    return NULL;
  const mf_profile profile = !is_average(g)                                            ? MF_BELL
                             : g->options.window_weights == MF_WINDOW_SHEPARD          ? MF_SHEPARD
                             : g->options.window_weights == MF_WINDOW_INVERSE_DISTANCE ? MF_INVERSE
                                                                                       : MF_GAUSS;
  mf_window_prepare(context, arena, g, profile, basis.neighbors, &f->window);
  mf_list_monomials(rank_of(g), f->monomials);
  f->terms = mf_term_count(rank_of(g), basis.degree);
  const int64_t room = f->window.room + 1;
  f->rows = mf_arena_take(context, arena, room * f->terms, sizeof(double));
  f->weights = mf_arena_take(context, arena, (order > 0) * room, sizeof(mf_dual));
  f->dual_rows = mf_arena_take(context, arena, (order > 0) * room * f->terms, sizeof(mf_dual));
  return f;
}

/* A sample's offset, in radii. */
static mf_vector offset_of(const mf_window *w, int k) {
  double x[3];
  mf_tree_point(&w->geometry->tree, w->hits.index[k], x);
  return mf_times(sqrt(w->sharpness), mf_minus(mf_vector_of(x), mf_vector_of(w->position)));
}

static void factor_at(fitter *f, const mf_hole *around) {
  mf_window *w = &f->window;
  mf_window_open(w, around);
  if (w->geometry->is_sheet)
    f->plane = mf_tangent_plane(w);
  for (int k = 0; k < w->hits.count; ++k) {
    mf_vector u = offset_of(w, k);
    if (w->geometry->is_sheet)
      u = (mf_vector){mf_inner(u, f->plane.vectors[1]), mf_inner(u, f->plane.vectors[2]), 0};
    mf_take_monomials(f->monomials, f->terms, MF_TRIPLE(u), f->rows + k * f->terms);
  }
  mf_regression_factor(w->hits.count, f->terms, f->rows, w->weights, &f->regression);
}

/* The second round takes back the rounding of the normal equations. */
static void solve(const fitter *f, const double *values, double *c) {
  const mf_window *w = &f->window;
  for (int t = 0; t < f->terms; ++t)
    c[t] = 0;
  for (int round = 0; round < 2; ++round) {
    double right[MF_REGRESSION_TERMS] = {0};
    for (int k = 0; k < w->hits.count; ++k) {
      const double *row = f->rows + k * f->terms;
      double misfit = values[w->hits.index[k]];
      for (int t = 0; round > 0 && t < f->terms; ++t)
        misfit -= c[t] * row[t];
      for (int t = 0; t < f->terms; ++t)
        right[t] += w->weights[k] * misfit * row[t];
    }
    mf_regression_solve(&f->regression, right, 1);
    for (int t = 0; t < f->terms; ++t)
      c[t] += right[t];
  }
}

/* The weights and the terms as functions of the position, at which the terms stay centred. */
static void differentiate_rows(const fitter *f) {
  const mf_window *w = &f->window;
  mf_dual axes[2][3];
  mf_window_differentiate(w, f->weights);
  if (w->geometry->is_sheet)
    mf_differentiate_plane(w, f->weights, &f->plane, axes);
  for (int k = 0; k < w->hits.count; ++k) {
    const mf_vector offset = offset_of(w, k);
    mf_dual u[3] = {{{offset.x}}, {{offset.y}}, {{offset.z}}}, *row = f->dual_rows + k * f->terms;
    for (int a = 0; a < 3; ++a)
      u[a].at[MF_GRADIENT + a] = -sqrt(w->sharpness);
    if (w->geometry->is_sheet) {
      const mf_dual first = mf_dual_inner(u, axes[0]);
      u[1] = mf_dual_inner(u, axes[1]), u[0] = first;
    }
    row[0] = (mf_dual){{1}};
    for (int t = 1; t < f->terms; ++t)
      row[t] =
          mf_dual_times(row[f->monomials[t].lower[f->monomials[t].axis]], u[f->monomials[t].axis]);
  }
}

/* Each of Newton's steps on the normal equations makes one more order of derivatives right. */
static mf_dual differentiate(const fitter *f, const double *values, const double *solution,
                             int order) {
  const mf_window *w = &f->window;
  mf_dual c[MF_REGRESSION_TERMS] = {{{0}}};
  for (int t = 0; t < f->terms; ++t)
    c[t].at[0] = solution[t];
  for (int round = 0; round < order; ++round) {
    mf_dual excess[MF_REGRESSION_TERMS] = {{{0}}};
    for (int k = 0; k < w->hits.count; ++k) {
      const mf_dual *row = f->dual_rows + k * f->terms;
      mf_dual misfit = {{-values[w->hits.index[k]]}};
      for (int t = 0; t < f->terms; ++t)
        misfit = mf_dual_add_product(misfit, c[t], row[t]);
      misfit = mf_dual_times(misfit, f->weights[k]);
      for (int t = 0; t < f->terms; ++t)
        excess[t] = mf_dual_add_product(excess[t], misfit, row[t]);
    }
    for (int slot = 0; slot < MF_JET_SIZE; ++slot)
      mf_regression_solve(&f->regression, (double *)excess + slot, MF_JET_SIZE);
    for (int t = 0; t < f->terms; ++t)
      excess[t].at[0] = 0, c[t] = mf_dual_along(c[t], -1, excess[t]);
  }
  return c[0];
}

static int evaluate(void *scratch, const mf_part *part, const mf_jet_block *block) {
  fitter *f = scratch;
  for (int i = 0; i < block->count; ++i) {
    factor_at(f, &(mf_hole){.centre = {block->x[0][i], block->x[1][i], block->x[2][i]}});
    if (block->order > 0)
      differentiate_rows(f);
    for (int c = 0; c < part->channel_count; ++c) {
      double solution[MF_REGRESSION_TERMS] = {0};
      solve(f, part->channels[c].values, solution);
      const mf_dual jet = block->order > 0
                              ? differentiate(f, part->channels[c].values, solution, block->order)
                              : (mf_dual){{solution[0]}};
      for (int slot = 0; slot < mf_jet_size(block->order); ++slot)
        mf_jet_row(block, c, slot)[i] = jet.at[slot];
    }
  }
  return 0;
}

static void *prepare_evaluation(mf_context *context, mf_arena **arena, const mf_part *part,
                                const mf_jet_block *like) {
  return prepare(context, arena, part->geometry, part->basis, like->order);
}

static void *prepare_trials(mf_context *context, mf_arena **arena, const mf_geometry *g,
                            mf_basis basis) {
  return prepare(context, arena, g, basis, 0);
}

static mf_score score(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                      int count) {
  (void)basis;
  fitter *f = scratch;
  const mf_geometry *g = f->window.geometry;
  const mf_holdout holdout = mf_trial_holdout(g, trial);
  const int32_t site = holdout.site;
  if (!mf_is_wanted(channels, site))
    return (mf_score){0};
  const mf_hole hole = mf_hole_of(g, holdout);
  const mf_hits *hits = &f->window.hits;
  double solution[MF_REGRESSION_TERMS] = {0};
  factor_at(f, &hole);
  mf_score sum = {.count = hits->count > 0 && mf_is_scored(g, site, hits->index, hits->count)};
  sum.replaced = sum.count && f->regression.kept < f->terms;
  for (int c = 0; sum.count && c < count; ++c) {
    solve(f, channels[c].values, solution);
    mf_score_add(&sum, &channels[c], site, mf_weight_of(g, site),
                 channels[c].values[site] - solution[0]);
  }
  return sum;
}

static int fewest_neighbors(const mf_geometry *g, int degree) {
  return 3 * mf_term_count(rank_of(g), degree) + 3;
}

static bool stepper(const mf_geometry *g, mf_basis *basis, int direction) {
  basis->neighbors = (int)lround(basis->neighbors * pow(1.6, direction));
  return g->options.neighbors == 0 && g->options.radius == 0 &&
         basis->neighbors >= fewest_neighbors(g, basis->degree) &&
         basis->neighbors <= MF_MAX_NEIGHBORS && basis->neighbors < 2 * g->sites;
}

/* The field jumps where a window stops supporting a term, as at the border of a grid. So such
 * windows count as errors of the whole range. */
static double loss_of(const mf_score *score) {
  return mf_loss(score) + (double)score->replaced / fmax(1, (double)score->count);
}

static bool choose(mf_context *context, mf_geometry **geometry, mf_channel *channels, int count,
                   mf_choice *choice) {
  const mf_geometry *g = *geometry;
  const mf_options *o = &g->options;
  const mf_trial_data data = {g, channels, .channel_count = count};
  const int first = is_average(g) || o->degree < 0 ? 0 : o->degree;
  const int last = is_average(g) || o->degree >= 0 ? first : MF_REGRESSION_DEGREE;
  mf_scored_basis best = {0};
  /* A higher degree rarely wins after two that have lost. */
  for (int degree = first; degree <= last && (degree == first || degree <= best.basis.degree + 2);
       ++degree) {
    const int fewest = fewest_neighbors(g, degree);
    if (degree > first && (2 * g->sites < fewest || (o->neighbors && 2 * o->neighbors < fewest)))
      break;
    const mf_basis start = {.degree = degree,
                            .neighbors = o->neighbors                    ? o->neighbors
                                         : fewest > best.basis.neighbors ? fewest
                                                                         : best.basis.neighbors};
    const mf_scored_basis entry = mf_hill_climb(
        context, &data, SCORED, mf_try_basis(context, &data, SCORED, start), stepper, loss_of);
    best = degree == first || (!entry.score.replaced && mf_beats(&entry.score, &best.score, 0.1))
               ? entry
               : best;
  }
  *choice = mf_choice_of(best);
  return !mf_failed(context);
}

static bool allows(const mf_geometry *g, mf_basis b) {
  return b.neighbors > 0 && b.cell == 0 && b.degree <= (is_average(g) ? 0 : MF_REGRESSION_DEGREE);
}

static int max_neighbors(const mf_geometry *g, mf_basis basis) {
  return mf_window_room(g, basis.neighbors);
}

#define MOVING_METHOD(title)                                                                       \
  {                                                                                                \
    .name = (title), .max_degree = MF_MAX_DEGREE, .averages = true, .plan = plan,                  \
    .choose = choose, .allows = allows, .prepare_trials = prepare_trials, .score = score,          \
    .prepare_evaluation = prepare_evaluation, .evaluate = evaluate, .max_neighbors = max_neighbors \
  }

const mf_method_table mf_moving_least_squares = MOVING_METHOD("Moving Least Squares");
const mf_method_table mf_weighted_average = MOVING_METHOD("Weighted Average");
