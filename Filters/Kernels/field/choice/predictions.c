#include "field/choice/predictions.h"

#include "base/parallel.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/sampling/holdouts.h"
#include "field/sampling/local_metric.h"

enum { WAITS = -1 };

/* The cosine of 20 degrees, within which a line goes on. */
static const double ON_THE_LINE = 0.9397;

typedef struct {
  const mf_geometry *geometry;
  mf_stencil_search stencil_search;
  mf_prediction *predictions;
} job;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  (void)self;
  return mf_arena_take(context, arena, 1, sizeof(mf_metric_search));
}

static void gather(const job *j, mf_prediction *p, mf_metric_search *search) {
  const mf_geometry *g = j->geometry;
  if (j->stencil_search.step_limit > 0) {
    const mf_local_metric local =
        mf_local_metric_at(g, p->holdout.site, j->stencil_search.step_limit, search);
    if (!local.is_complete)
      return;
    p->map = local.map;
  }
  mf_metric_query query = {mf_tree_vector(&g->tree, p->holdout.site), mf_identity(), .wanted = 3};
  if (j->stencil_search.leaves_out_line) {
    if (!mf_search_in_metric(&g->tree, &query, search))
      return;
    const mf_vector ahead = mf_unit(search->offset[1]), behind = mf_unit(search->offset[2]);
    if (!mf_is_in_line(ahead, behind)) {
      p->count = 0;
      return;
    }
    query.axis = mf_times(1 / ON_THE_LINE, mf_unit(mf_minus(ahead, behind)));
  }
  query.metric = p->map, query.wanted = j->stencil_search.neighbors;
  query.hole = p->holdout.radius, query.thinning = j->stencil_search.thinning;
  if (j->stencil_search.is_at_position)
    query.centre = p->holdout.position, query.hole = 0;
  if (mf_search_in_metric(&g->tree, &query, search)) {
    p->count = search->count;
    memcpy(p->sites, search->index, sizeof *p->sites * (size_t)p->count);
  }
}

static void gather_range(mf_context *context, void *self, void *search, int64_t begin,
                         int64_t end) {
  (void)context;
  const job *j = self;
  for (int64_t i = begin; i < end; ++i)
    if (j->predictions[i].count == WAITS)
      gather(j, &j->predictions[i], search);
}

bool mf_find_prediction_stencils(mf_context *context, const mf_geometry *g,
                                 mf_stencil_search stencil_search, int count,
                                 mf_prediction *predictions) {
  for (int i = 0; i < count; ++i)
    predictions[i].count = mf_owns_site(g, predictions[i].holdout.site) ? WAITS : 0;
  job j = {g, stencil_search, predictions};
  do
    mf_parallel_for(context, (mf_loop){count, 8, &j, prepare, gather_range});
  while (mf_fetch_halo(context, g));
  return !mf_failed(context);
}

static void load_about(const mf_geometry *g, const mf_prediction *p, const mf_matrix *map,
                       mf_vector centre, mf_solver *solver) {
  mf_stencil *stencil = &solver->stencil;
  double nearest2 = INFINITY, farthest2 = 0;
  for (int i = 0; i < p->count; ++i) {
    const mf_vector x = mf_map(map, mf_minus(mf_tree_vector(&g->tree, p->sites[i]), centre));
    stencil->site[i] = p->sites[i];
    stencil->x[0][i] = x.x, stencil->x[1][i] = x.y, stencil->x[2][i] = x.z;
    nearest2 = mf_lesser(nearest2, mf_inner(x, x)),
    farthest2 = mf_greater(farthest2, mf_inner(x, x));
  }
  stencil->count = stencil->centres = stencil->interpolated = p->count;
  stencil->zoom = 1 / sqrt(farthest2);
  stencil->growth = g->options.tuning.growth;
  for (int a = 0; a < stencil->rank; ++a) {
    for (int i = 0; i < p->count; ++i)
      stencil->x[a][i] *= stencil->zoom;
    stencil->use.lo[a] = -(stencil->use.hi[a] = sqrt(nearest2) * stencil->zoom);
  }
  mf_solver_forget(solver);
}

void mf_load_prediction(const mf_geometry *g, const mf_prediction *p, const mf_matrix *map,
                        mf_solver *solver) {
  load_about(g, p, map, mf_tree_vector(&g->tree, p->holdout.site), solver);
}

/* With the target as one more sample, the variance is the inverse of its entry in inverse_diagonal.
 */
double mf_prediction_variance(const mf_geometry *g, const mf_prediction *p, mf_vector target,
                              mf_solver *solver, mf_basis basis) {
  mf_stencil *stencil = &solver->stencil;
  load_about(g, p, &p->map, target, solver);
  if (p->count == g->sites)
    --stencil->count;
  for (int a = 0; a < 3; ++a)
    stencil->x[a][stencil->count] = stencil->x[a][0], stencil->x[a][0] = 0;
  stencil->centres = ++stencil->count, stencil->scored = 1;
  mf_system *system = solver->systems;
  MF_DISPATCH(solver->isa, mf_interpolation_factor)(system, stencil, basis);
  MF_DISPATCH(solver->isa, mf_interpolation_inverse_diagonal)(system, stencil);
  return 1 /
         (fabs(system->inverse_diagonal[0]) * pow(stencil->zoom, mf_traits_of(basis.kernel).power));
}

mf_score mf_score_prediction(const mf_geometry *g, const mf_prediction *p, mf_solver *solver,
                             mf_jet_block *one, mf_basis basis, const mf_channel *channels,
                             int count) {
  mf_kernel_form form;
  const mf_expansion fit = {1, mf_stored_terms(g->frame.rank, basis.degree), basis.shape, &form,
                            solver->coefficients};
  const int32_t site = p->holdout.site;
  mf_score score = {.count = 1};
  one->count = 1;
  one->x[0][0] = one->x[1][0] = one->x[2][0] = 0;
  for (int c = 0; c < count; ++c) {
    score.replaced |= mf_solver_fit(solver, basis, false, &channels[c], &fit);
    MF_DISPATCH(solver->isa, mf_expansion_evaluate)(&fit, &solver->stencil, one);
    mf_score_add(&score, &channels[c], site, mf_weight_of(g, site),
                 channels[c].values[site] - one->jets[0]);
  }
  return score;
}
