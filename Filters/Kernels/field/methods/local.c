/* Local RBF and Local Least Squares: a small system around each position at which the field is
 * wanted (Patane and Spagnuolo, Local Approximation of Scalar Functions on 3D Shapes and
 * Volumetric Data, 2.1). The field jumps where the neighbourhood changes; its derivatives are
 * those of the piece that the position lies in. */
#include "base/ties.h"
#include "field/choice/choice.h"
#include "field/methods/list.h"
#include "search/neighbors.h"

#include <float.h>
#include <string.h>

/* The outer search goes to twice the radius of the inner one. This is the square of that. */
static const double OUTER_RATIO2 = MF_OFF_TIES_BY(4, 0.0001);

/* The most centres that a radius gives; past that, the nearest are taken. */
enum { MAX_IN_RADIUS = 256, SCORED = 1000 };
/* Fewer centres win if they predict about as well, since they follow the noise less. */
static const double TOLERATED = 1.02;

typedef struct {
  const mf_geometry *geometry;
  mf_solver solver;
  int max_centres, max_count;
  mf_hits hits;
  double guess2[2];
  int32_t *sites; /* the neighbourhood being searched */
  mf_expansion expansion;
  mf_jet_block one;
} neighborhood;

static bool is_least_squares(const mf_geometry *g) { return g->method == &mf_local_least_squares; }

static bool plan(mf_context *context, mf_geometry *g) {
  (void)context;

  const int rank = g->frame.rank;
  g->neighbors =
      mf_choose_neighbors(g, (int)g->options.tuning.local_neighbors[rank] * (g->finest ? 2 : 1));
  g->highest_degree = g->options.neighbors || rank == 1 ? MF_MAX_DEGREE : 5 - rank;
  mf_plan_by_sites(g, 0.25);
  /* Each trial scores one sample, at the price of a whole solve: so fewer are scored. */
  g->samples_per_trial = 2;
  return true;
}

static int most_centres(const mf_geometry *g) {
  return g->options.radius > 0 ? MAX_IN_RADIUS : g->neighbors;
}

static int max_neighbors(const mf_geometry *g, mf_basis basis) {
  (void)basis;
  /* Twice the radius holds 2^rank times the samples, where they are spread evenly. */
  return most_centres(g) * (is_least_squares(g) ? 2 << g->frame.rank : 1);
}

static neighborhood *prepare(mf_context *context, mf_arena **arena, const mf_geometry *g,
                             int degree, int channels, int order) {
  neighborhood *n = mf_arena_take(context, arena, 1, sizeof *n);
  if (!n)
    return NULL;
  const int rank = g->frame.rank, terms = mf_stored_terms(rank, degree);
  n->geometry = g;
  n->max_centres = (int)mf_lesser(most_centres(g), (double)g->sites);
  n->max_count = (int)mf_lesser(max_neighbors(g, (mf_basis){0}), (double)g->sites);
  const bool checks_overshoot = g->options.kernel == MF_KERNEL_AUTOMATIC;
  mf_solver_prepare(context, arena,
                    (mf_solver_plan){rank, n->max_centres, n->max_count, degree, checks_overshoot,
                                     is_least_squares(g), mf_sampling_of(g), &g->options.tuning},
                    &n->solver);
  n->hits = mf_hits_create(context, arena, n->max_count);
  n->sites = mf_arena_take(context, arena, n->max_count, sizeof(int32_t));
  n->expansion = (mf_expansion){.channels = channels, .terms = terms};
  n->expansion.forms = mf_arena_take(context, arena, channels, sizeof(mf_kernel_form));
  n->expansion.coefficients =
      mf_arena_take(context, arena, (int64_t)channels * (n->max_centres + terms), sizeof(double));
  n->one = mf_jet_block_create(context, arena, 1, order, channels);
  n->one.count = 1;
  return n;
}

static double search(neighborhood *n, const mf_hole *around, int wanted, double limit2,
                     double *guess2) {
  mf_query query = mf_query_nearest(around->centre, wanted, 1.3 * *guess2);
  query.hole = *around;
  query.limit2 = limit2;
  *guess2 = MF_DISPATCH(n->solver.isa, mf_find_nearest)(&n->geometry->tree, &query, &n->hits);
  return *guess2;
}

/* Appends the hits beyond `inner2` in the order of their sites, so that the fit does not depend
 * on the way that the search went. */
static int append_hits(neighborhood *n, int count, int room, double inner2) {
  const int first = count;
  for (int i = 0; i < n->hits.count && count < room; ++i)
    if (n->hits.distance2[i] > inner2)
      n->hits.index[count++ - first] = n->hits.index[i];
  for (int i = 0; i < count - first; ++i) {
    int place = first;
    for (int j = 0; j < count - first; ++j)
      place += n->hits.index[j] < n->hits.index[i];
    n->sites[place] = n->hits.index[i];
  }
  return count;
}

static void centre_stencil(const mf_geometry *g, mf_stencil *stencil) {
  mf_box box = mf_box_empty();
  for (int i = 0; i < stencil->centres; ++i) {
    double x[3];
    mf_tree_point(&g->tree, stencil->site[i], x);
    mf_box_add(&box, x);
  }
  double radius2 = 0;
  for (int a = 0; a < 3; ++a)
    stencil->centre[a] = mf_box_middle(&box, a);
  for (int i = 0; i < stencil->centres; ++i)
    radius2 = mf_greater(radius2, mf_tree_distance2(&g->tree, stencil->site[i], stencil->centre));
  const double radius = radius2 > 0 ? sqrt(radius2) : 1;
  stencil->zoom = 1 / radius;
  mf_stencil_gather(stencil, &g->tree);
  for (int a = 0; a < 3; ++a) {
    box.lo[a] = stencil->centre[a] - radius;
    box.hi[a] = stencil->centre[a] + radius;
  }
  stencil->use = mf_stencil_box(stencil, &box, &g->box);
  /* Lenient: the paper's method keeps every term that the neighbours determine at all. */
  stencil->growth = 100;
}

/* Moves so many of the sites to the front, each the farthest from those before. */
static void spread_centres(neighborhood *n, int count, int centres) {
  const mf_tree *tree = &n->geometry->tree;
  double *gaps = n->hits.distance2, x[3] = {0};
  for (int i = 0; i < count; ++i)
    for (int a = 0; a < 3; ++a)
      x[a] += tree->x[a][n->sites[i]] / count;
  for (int k = 0; k < centres; ++k) {
    int farthest = k;
    for (int i = k; i < count; ++i) {
      const double gap = mf_tree_distance2(tree, n->sites[i], x);
      gaps[i] = k < 2 ? gap : mf_lesser(gaps[i], gap);
      farthest = gaps[i] > gaps[farthest] * (1 + 1e-6) ? i : farthest;
    }
    const int32_t site = n->sites[farthest];
    n->sites[farthest] = n->sites[k], gaps[farthest] = gaps[k], n->sites[k] = site;
    mf_tree_point(tree, site, x);
  }
}

/* Makes the stencil around a hole, which may be a mere position. False if it is the last one. */
static bool find_stencil(neighborhood *n, const mf_hole *around, mf_basis basis) {
  const int terms = mf_term_count(n->geometry->frame.rank, basis.degree);
  const mf_geometry *g = n->geometry;

  const double radius = g->options.radius * g->frame.unit;
  double inner2 =
      search(n, around, n->max_centres, radius > 0 ? radius * radius : INFINITY, &n->guess2[0]);
  if (radius > 0 && n->hits.count < terms) /* a ball with too few samples widens */
    inner2 = search(n, around, (int)mf_lesser(terms, n->max_centres), INFINITY, &n->guess2[0]);
  const double outer2 =
      OUTER_RATIO2 *
      (n->hits.count < n->max_centres ? mf_greater(inner2, radius * radius) : inner2);
  int centres = append_hits(n, 0, n->max_centres, -1);
  int count = centres;
  if (is_least_squares(g)) {
    n->guess2[1] = outer2;
    search(n, around, n->max_count, outer2, &n->guess2[1]);
    count = append_hits(n, centres, n->max_count, inner2);
  }
  if (basis.neighbors > 0 && basis.neighbors < centres)
    spread_centres(n, count, centres = basis.neighbors);
  mf_stencil *stencil = &n->solver.stencil;
  const size_t bytes = sizeof(int32_t) * (size_t)count;
  if (count == stencil->count && centres == stencil->centres &&
      memcmp(n->sites, stencil->site, bytes) == 0)
    return false;
  memcpy(stencil->site, n->sites, bytes);
  stencil->count = count;
  stencil->centres = stencil->interpolated = centres;
  centre_stencil(g, stencil);
  mf_solver_forget(&n->solver);
  return true;
}

static void evaluate_one(neighborhood *n, const double position[3]) {
  const mf_stencil *stencil = &n->solver.stencil;
  for (int a = 0; a < 3; ++a)
    n->one.x[a][0] = (position[a] - stencil->centre[a]) * stencil->zoom;
  MF_DISPATCH(n->solver.isa, mf_expansion_evaluate)(&n->expansion, stencil, &n->one);
}

static void *prepare_trials(mf_context *context, mf_arena **arena, const mf_geometry *g,
                            mf_basis largest) {
  return prepare(context, arena, g, largest.degree, 1, 0);
}

static mf_score score(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                      int count) {
  neighborhood *n = scratch;
  const mf_geometry *g = n->geometry;
  const mf_holdout holdout = mf_trial_holdout(g, trial);
  const int32_t site = holdout.site;
  if (!mf_is_wanted(channels, site))
    return (mf_score){0};
  const mf_hole hole = mf_hole_of(g, holdout);
  find_stencil(n, &hole, basis);
  n->expansion.shape = basis.shape;
  const mf_stencil *stencil = &n->solver.stencil;
  mf_score sum = {.count =
                      stencil->count > 0 && mf_is_scored(g, site, stencil->site, stencil->count)};
  for (int c = 0; sum.count && c < count; ++c) {
    sum.replaced |= mf_solver_fit(&n->solver, basis, basis.degree > 0, &channels[c], &n->expansion);
    evaluate_one(n, hole.centre);
    mf_score_add(&sum, &channels[c], site, mf_weight_of(g, site),
                 channels[c].values[site] - n->one.jets[0]);
  }
  return sum;
}

static void *prepare_evaluation(mf_context *context, mf_arena **arena, const mf_part *part,
                                const mf_jet_block *like) {
  return prepare(context, arena, part->geometry, part->basis.degree, part->channel_count,
                 like->order);
}

static int evaluate(void *scratch, const mf_part *part, const mf_jet_block *block) {
  neighborhood *n = scratch;

  n->expansion.shape = part->basis.shape;
  int replaced = 0;
  bool safer = false;
  for (int i = 0; i < block->count; ++i) {
    const mf_hole position = {.centre = {block->x[0][i], block->x[1][i], block->x[2][i]}};
    if (find_stencil(n, &position, part->basis) || i == 0)
      safer = mf_solver_fit(&n->solver, part->basis, part->basis.degree > 0, part->channels,
                            &n->expansion);
    replaced += safer;
    evaluate_one(n, position.centre);
    for (int row = 0; row < part->channel_count * mf_jet_size(block->order); ++row)
      block->jets[row * block->stride + i] = n->one.jets[row * n->one.stride];
  }
  return replaced;
}

/* The sum of the sizes of the dual weights (2.2), each of which is the fit of one unit value. */
static double find_stability(void *scratch, const mf_part *part, int channel,
                             const double position[3], double *zeros) {
  neighborhood *n = scratch;
  const mf_stencil *stencil = &n->solver.stencil;
  mf_basis basis = part->basis;
  n->expansion.shape = basis.shape;
  find_stencil(n, &(mf_hole){.centre = {position[0], position[1], position[2]}}, basis);
  mf_solver_fit(&n->solver, basis, false, &part->channels[channel], &n->expansion);
  while (basis.kernel != n->expansion.forms->kernel)
    basis = mf_safer_basis(basis);
  double sum = 0;
  n->solver.ridge = DBL_MIN; /* holds on to that kernel */
  for (int i = 0; i < stencil->count; ++i) {
    zeros[stencil->site[i]] = 1;
    mf_solver_fit(&n->solver, basis, false, &(mf_channel){.values = zeros}, &n->expansion);
    zeros[stencil->site[i]] = 0;
    evaluate_one(n, position);
    sum += fabs(n->one.jets[0]);
  }
  n->solver.ridge = 0;
  return sum;
}

/* With its centres at the nearest samples, least squares all but interpolates those, and on a line
 * it does so exactly. Fewer centres, spread over all the samples, average out noise. Elsewhere a
 * named kernel keeps the paper's centres. */
static bool choose_least_squares(mf_context *context, mf_geometry **geometry, mf_channel *channels,
                                 int count, mf_choice *choice) {
  const mf_geometry *g = *geometry;
  const mf_trial_data data = {g, channels, .channel_count = count};
  const bool is_open = g->options.kernel == MF_KERNEL_AUTOMATIC;
  if (!mf_choose_rbf(context, geometry, channels, count, choice) || choice->error < 0 ||
      (!is_open && g->frame.rank > 1))
    return !mf_failed(context);
  mf_scored_basis best = mf_try_basis(context, &data, SCORED, choice->basis);
  mf_basis basis = choice->basis;
  if (is_open && g->options.degree != 0)
    basis = (mf_basis){MF_KERNEL_CUBIC, .degree = g->options.degree < 0 ? 1 : g->options.degree};
  else if (g->options.degree < 0 && basis.degree > 2)
    basis.degree = 2;
  const int terms = mf_term_count(g->frame.rank, basis.degree);
  for (basis.neighbors = is_open || g->neighbors > 2 * terms + 1 ? g->neighbors / 2 : terms + 1;
       basis.neighbors > terms && !mf_failed(context);
       basis.neighbors = is_open ? basis.neighbors / 2 : 0) {
    const mf_scored_basis entry = mf_try_basis(context, &data, SCORED, basis);
    if (!is_open || mf_loss(&entry.score) < TOLERATED * mf_loss(&best.score))
      *choice = mf_choice_of(best = entry);
  }
  return !mf_failed(context);
}

#define LOCAL_METHOD(title, smooths, chooser)                                                      \
  {                                                                                                \
    .name = (title), .max_degree = MF_MAX_DEGREE, .has_kernel = true, .can_smooth = (smooths),     \
    .solves_stencils = true, .plan = plan, .choose = (chooser), .prepare_trials = prepare_trials,  \
    .score = score, .prepare_evaluation = prepare_evaluation, .evaluate = evaluate,                \
    .max_neighbors = max_neighbors, .find_stability = find_stability                               \
  }

const mf_method_table mf_local_rbf = LOCAL_METHOD("Local RBF", true, mf_choose_rbf);
const mf_method_table mf_local_least_squares =
    LOCAL_METHOD("Local Least Squares", false, choose_least_squares);
