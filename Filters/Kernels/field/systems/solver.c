#include "field/systems/solver.h"

#include <string.h>

void mf_solver_prepare(mf_context *context, mf_arena **arena, mf_solver_plan plan,
                       mf_solver *solver) {
  const int terms = mf_stored_terms(plan.rank, plan.degree);
  solver->isa = context->isa;
  solver->checks_overshoot = plan.checks_overshoot;
  solver->tuning = plan.tuning ? plan.tuning : &mf_default_tuning;
  solver->sampling = plan.sampling;
  solver->damping = mf_arena_take(context, arena, plan.count, sizeof(double));
  mf_stencil_prepare(context, arena, plan.rank, plan.count, &solver->stencil);
  for (int rung = 0; rung < MF_FALLBACK_CHAIN; ++rung)
    mf_system_prepare(context, arena, plan.centres, plan.least_squares ? plan.count : 0, terms,
                      &solver->systems[rung]);
  solver->f = mf_arena_take(context, arena, plan.count, sizeof(double));
  solver->coefficients = mf_arena_take(context, arena, plan.centres + terms, sizeof(double));
}

void mf_solver_forget(mf_solver *solver) {
  for (int rung = 0; rung < MF_FALLBACK_CHAIN; ++rung)
    solver->systems[rung].factored = false;
}

void mf_fill_damping(mf_basis basis, mf_sampling sampling, const mf_stencil *stencil,
                     double *damping) {
  /* The Fourier transform of the kernel r^power is constant / frequency^(power + rank). */
  static const double constants[][4] = {
      [MF_KERNEL_LINEAR] = {1, 2, 2 * M_PI, 8 * M_PI},
      [MF_KERNEL_THIN_PLATE] = {1, 2 * M_PI, 8 * M_PI, 12 * M_PI * M_PI},
      [MF_KERNEL_CUBIC] = {1, 12, 18 * M_PI, 96 * M_PI},
      [MF_KERNEL_QUINTIC] = {1, 240, 450 * M_PI, 2880 * M_PI}};
  double usual = pow(basis.smoothing, 4);
  if (!mf_kernel_has_shape(basis.kernel))
    usual =
        constants[basis.kernel][stencil->rank] * pow(basis.smoothing, stencil->rank) *
        pow(basis.smoothing * sampling.spacing * stencil->zoom, mf_traits_of(basis.kernel).power);
  for (int i = 0; i < stencil->count; ++i)
    damping[i] = sampling.weights
                     ? usual * sampling.usual_weight / sampling.weights[stencil->site[i]]
                     : usual;
}

static void find_inverse_diagonal(const mf_solver *solver, mf_system *system) {
  if (!system->has_inverse_diagonal)
    MF_DISPATCH(solver->isa, mf_interpolation_inverse_diagonal)(system, &solver->stencil);
  system->has_inverse_diagonal = true;
}

static mf_system *factored(mf_solver *solver, int rung, mf_basis basis) {
  mf_system *system = &solver->systems[rung];
  mf_stencil *stencil = &solver->stencil;
  if (basis.smoothing > 0 || solver->ridge > 0) {
    mf_fill_damping(basis, solver->sampling, stencil, solver->damping);
    for (int i = 0; solver->ridge > 0 && i < stencil->count; ++i)
      solver->damping[i] += solver->ridge;
    stencil->damping = solver->damping;
  } else if (stencil->damping == solver->damping) {
    stencil->damping = NULL;
  }
  if (system->factored && mf_basis_equal(system->basis, basis))
    return system;
  if (solver->cache && mf_factor_cache_take(solver->cache, solver->slot, basis, stencil, system))
    return system;
  if (stencil->centres < stencil->count)
    MF_DISPATCH(solver->isa, mf_least_squares_factor)(system, stencil, basis);
  else
    MF_DISPATCH(solver->isa, mf_interpolation_factor)(system, stencil, basis);
  system->factored = true;
  system->has_inverse_diagonal = false;
  if (solver->cache && mf_factor_cache_has_room(solver->cache)) {
    if (solver->leaves_out)
      find_inverse_diagonal(solver, system);
    mf_factor_cache_put(solver->cache, solver->slot, stencil, system);
  }
  return system;
}

static bool try_solve(mf_solver *solver, mf_system *system, double *coefficients) {
  const mf_stencil *stencil = &solver->stencil;
  const mf_kernel kernel = system->basis.kernel;
  if (solver->checks_overshoot && solver->ridge == 0 && mf_kernel_has_shape(kernel) &&
      system->least_pivot < solver->tuning->min_flat_pivot * system->size)
    return false;
  if (stencil->centres < stencil->count) {
    MF_DISPATCH(solver->isa, mf_least_squares_solve)(system, stencil, solver->f, coefficients);
    return true;
  }
  const mf_solve_quality quality =
      MF_DISPATCH(solver->isa, mf_interpolation_solve)(system, stencil, solver->f, coefficients);
  const bool calm = !solver->checks_overshoot ||
                    quality.standardized_misfit <= solver->tuning->max_standardized_misfit;
  return kernel == MF_KERNEL_LINEAR || solver->ridge > 0 ||
         (quality.residual <= solver->tuning->max_residual && calm);
}

mf_basis mf_safer_basis(mf_basis basis) {
  if (mf_kernel_has_shape(basis.kernel) && basis.degree > 1)
    basis.kernel = MF_KERNEL_QUINTIC;
  else
    basis.kernel = mf_traits_of(basis.kernel).is_rough ? MF_KERNEL_LINEAR : MF_KERNEL_CUBIC;
  basis.shape = 0;
  return basis;
}

/* Solves for solver->f, and returns the system that did it. */
static mf_system *solve(mf_solver *solver, mf_basis basis, double *coefficients) {
  for (int rung = 0;; ++rung, basis = mf_safer_basis(basis)) {
    mf_system *system = factored(solver, rung, basis);
    if (try_solve(solver, system, coefficients))
      return system;
  }
}

/* Loads a channel's values less their trend, whose slope in the stencil's units is returned too. */
static void load_values(mf_solver *solver, const mf_channel *channel, bool trended,
                        double slope[3]) {
  const mf_stencil *stencil = &solver->stencil;
  for (int a = 0; a < 3; ++a)
    slope[a] = trended ? channel->trend[a] / stencil->zoom : 0;
  for (int i = 0; i < stencil->count; ++i)
    solver->f[i] = channel->values[stencil->site[i]] - slope[0] * stencil->x[0][i] -
                   slope[1] * stencil->x[1][i] - slope[2] * stencil->x[2][i];
}

bool mf_solver_fit(mf_solver *solver, mf_basis basis, bool trended, const mf_channel *channels,
                   const mf_expansion *expansion) {
  const mf_stencil *stencil = &solver->stencil;
  bool stepped_down = false;
  for (int c = 0; c < expansion->channels; ++c) {
    double slope[3];
    double *lambda = expansion->coefficients + (ptrdiff_t)c * (stencil->centres + expansion->terms);
    double *polynomial = lambda + stencil->centres;
    memset(polynomial, 0, sizeof(double) * (size_t)expansion->terms);
    load_values(solver, &channels[c], trended, slope);
    expansion->forms[c] = solve(solver, basis, lambda)->form;
    stepped_down |= expansion->forms[c].kernel != basis.kernel;
    for (int a = 0; a < 3 && a < stencil->rank; ++a)
      polynomial[1 + a] += slope[a];
  }
  return stepped_down;
}

mf_score mf_solver_leave_out(mf_solver *solver, mf_basis basis, const mf_channel *channels,
                             int count) {
  const mf_stencil *stencil = &solver->stencil;
  mf_score score = {.count = stencil->scored};
  solver->leaves_out = true;
  for (int c = 0; c < count; ++c) {
    double slope[3];
    load_values(solver, &channels[c], basis.degree > 0, slope);
    mf_system *system = solve(solver, basis, solver->coefficients);
    if (system->basis.kernel != basis.kernel)
      score.replaced = score.count;
    find_inverse_diagonal(solver, system);
    for (int i = 0; i < stencil->scored; ++i) {
      /* Without a sample that alone fixes a polynomial term, nothing predicts it. */
      const bool essential = system->inverse_diagonal[i] * system->size < 1e-14;
      const double error = essential ? 1 : solver->coefficients[i] / system->inverse_diagonal[i];
      const int32_t site = stencil->site[i];
      mf_score_add(&score, &channels[c], site,
                   solver->sampling.weights ? solver->sampling.weights[site] : 1, error);
    }
  }
  return score;
}
