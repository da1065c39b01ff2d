#include "field/rbf/solver.h"

#include <string.h>

/* All are shares of a channel's range. */
static const double MAX_RESIDUAL = 2e-9, SHAKY_RESIDUAL = 1e-11, MAX_SURPRISE = 300;

void mf_solver_prepare(mf_context *context, mf_arena **arena, mf_solver_plan plan,
                       mf_solver *solver) {
  const int terms = mf_stored_terms(plan.rank, plan.degree);
  solver->isa = context->isa;
  solver->cautious = plan.cautious;
  mf_stencil_prepare(context, arena, plan.rank, plan.count, &solver->stencil);
  for (int rung = 0; rung < 3; ++rung)
    mf_system_prepare(context, arena, plan.centres, rung ? plan.centres : plan.count, terms,
                      &solver->systems[rung]);
  solver->f = mf_arena_take(context, arena, plan.count, sizeof(double));
  solver->coefficients = mf_arena_take(context, arena, plan.centres + terms, sizeof(double));
}

void mf_solver_forget(mf_solver *solver) {
  for (int rung = 0; rung < 3; ++rung)
    solver->systems[rung].factored = false;
}

static mf_system *factored(mf_solver *solver, int rung, mf_basis basis) {
  mf_system *system = &solver->systems[rung];
  const mf_stencil *stencil = &solver->stencil;
  if (system->factored && mf_basis_equal(system->basis, basis))
    return system;
  if (stencil->centres < stencil->count)
    MF_DISPATCH(solver->isa, mf_least_squares_factor)(system, stencil, basis);
  else
    MF_DISPATCH(solver->isa, mf_interpolation_factor)(system, stencil, basis);
  system->factored = true;
  system->has_leverage = false;
  return system;
}

/* Solves for solver->f, and returns the system that did it. */
static mf_system *solve(mf_solver *solver, mf_basis basis, double *coefficients) {
  const mf_stencil *stencil = &solver->stencil;
  for (int rung = 0;; ++rung) {
    mf_system *system = factored(solver, rung, basis);
    if (stencil->centres < stencil->count) {
      MF_DISPATCH(solver->isa, mf_least_squares_solve)(system, stencil, solver->f, coefficients);
      return system;
    }
    const mf_verdict verdict =
        MF_DISPATCH(solver->isa, mf_interpolation_solve)(system, stencil, solver->f, coefficients);
    solver->shaky = rung > 0 || (solver->cautious && (system->dropped || verdict.residual > SHAKY_RESIDUAL));
    const bool calm = !solver->cautious || verdict.surprise <= MAX_SURPRISE;
    if (basis.kernel == MF_KERNEL_LINEAR || (verdict.residual <= MAX_RESIDUAL && calm))
      return system;
    basis.kernel = basis.kernel > MF_KERNEL_CUBIC ? MF_KERNEL_CUBIC : MF_KERNEL_LINEAR;
    basis.shape = 0;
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
  for (int c = 0; c < count; ++c) {
    double slope[3];
    load_values(solver, &channels[c], basis.degree > 0, slope);
    mf_system *system = solve(solver, basis, solver->coefficients);
    if (solver->shaky)
      score.shaky = score.count;
    if (!system->has_leverage)
      MF_DISPATCH(solver->isa, mf_interpolation_leverage)(system, stencil);
    system->has_leverage = true;
    for (int i = 0; i < stencil->scored; ++i) {
      /* Without a sample that alone fixes a polynomial term, nothing predicts it. */
      const bool essential = system->leverage[i] * system->size < 1e-14;
      const double error = essential ? 1 : solver->coefficients[i] / system->leverage[i];
      mf_score_add(&score, &channels[c], error);
    }
  }
  return score;
}
