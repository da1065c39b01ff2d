#include "field/methods/blended/halving.h"

static int stride_along(const mf_geometry *g, int axis) {
  const int width = ((const mf_cover *)g->plan)->width[axis];
  return width > 1 && g->nodes[axis] >= 2 * width - 1 ? 2 : 1;
}

bool mf_can_halve(const mf_geometry *g) {
  return g->is_lattice && stride_along(g, 0) * stride_along(g, 1) * stride_along(g, 2) > 1;
}

/* The site at a position in the stencil's units, once the stencil is spread over every second node.
 */
static int32_t site_at(const mf_geometry *g, const mf_stencil *stencil, const double x[3]) {
  const int *width = ((const mf_cover *)g->plan)->width;
  int64_t site = 0;
  for (int a = 2; a >= 0; --a) {
    const int stride = stride_along(g, a);
    const double half = 0.5 * (width[a] - 1);
    const double first =
        mf_lesser(mf_greater(stencil->centre[a] - half - (stride - 1) * floor(half), 0),
                  (double)(g->nodes[a] - 1 - stride * (width[a] - 1)));
    site = site * g->nodes[a] + (int64_t)(first + stride * (x[a] / stencil->zoom + half) + 0.5);
  }
  return (int32_t)site;
}

/* Lists the nodes in the stencil's middle cell that are not in the stencil. */
static void list_targets(const mf_geometry *g, const mf_stencil *stencil, mf_jet_block *targets,
                         int32_t *sites) {
  const int *width = ((const mf_cover *)g->plan)->width;
  int steps[3], counts[3];
  for (int a = 0; a < 3; ++a) {
    steps[a] = width[a] - 1 < MF_CELL_STEPS ? width[a] - 1 : MF_CELL_STEPS;
    counts[a] = steps[a] ? steps[a] * stride_along(g, a) : 1;
  }
  targets->count = 0;
  for (int n = 0; n < counts[0] * counts[1] * counts[2]; ++n) {
    double x[3];
    bool between = false;
    for (int a = 0, rest = n; a < 3; rest /= counts[a++]) {
      const int index = rest % counts[a], stride = stride_along(g, a),
                first = (width[a] - 1 - steps[a]) / 2;
      between |= index % stride != 0;
      targets->x[a][targets->count] = x[a] =
          (first + (double)index / stride - 0.5 * (width[a] - 1)) * stencil->zoom;
    }
    if (between)
      sites[targets->count++] = site_at(g, stencil, x);
  }
}

mf_score mf_score_halved(const mf_geometry *g, mf_solver *solver, mf_jet_block *targets,
                         mf_basis basis, const mf_channel *channels, int count) {
  mf_stencil *stencil = &solver->stencil;
  int32_t sites[MF_HALVING_TARGETS];
  for (int i = 0; i < stencil->count; ++i)
    stencil->site[i] =
        site_at(g, stencil, (double[3]){stencil->x[0][i], stencil->x[1][i], stencil->x[2][i]});
  list_targets(g, stencil, targets, sites);
  mf_kernel_form form;
  const mf_expansion fit = {1, mf_stored_terms(stencil->rank, basis.degree), basis.shape, &form,
                            solver->coefficients};
  mf_score score = {.count = targets->count};
  for (int c = 0; c < count; ++c) {
    if (mf_solver_fit(solver, basis, false, &channels[c], &fit))
      score.replaced = score.count;
    MF_DISPATCH(solver->isa, mf_expansion_evaluate)(&fit, stencil, targets);
    for (int i = 0; i < targets->count; ++i)
      mf_score_add(&score, &channels[c], sites[i], 1,
                   channels[c].values[sites[i]] - targets->jets[i]);
  }
  return score;
}
