/* Fits channels on a stencil, with a safer kernel wherever the chosen one fails there. */
#ifndef MF_FIELD_SYSTEMS_SOLVER_H
#define MF_FIELD_SYSTEMS_SOLVER_H

#include "field/settings/tuning.h"
#include "field/systems/expansion.h"
#include "field/systems/factor_cache.h"

/* What smoothing needs to know of the sites. */
typedef struct {
  double spacing, usual_weight;
  const double *weights; /* null if all are 1 */
} mf_sampling;

/* Fills `damping` with what is added to each sample's diagonal entry. It damps waves shorter than 2
 * pi smoothing lengths to less than half. */
void mf_fill_damping(mf_basis basis, mf_sampling sampling, const mf_stencil *stencil,
                     double *damping);

/* The next kernel to try where this one fails. */
mf_basis mf_safer_basis(mf_basis basis);

/* The longest chain of fallbacks: the chosen kernel, then Quintic, Cubic and Linear. */
enum { MF_FALLBACK_CHAIN = 4 };

typedef struct {
  mf_isa isa;
  /* Also falls back from a fit that interpolates but swings far beyond the range, as smooth kernels
   * do at two close samples that disagree. Off if the user has named the kernel. */
  bool checks_overshoot;
  /* Above 0 this is added to the diagonal, and a fit is taken however well it interpolates. */
  double ridge;
  const mf_tuning *tuning;
  mf_stencil stencil;
  mf_system systems[MF_FALLBACK_CHAIN];
  mf_sampling sampling;
  double *f, *coefficients, *damping;
  mf_factor_cache *cache; /* optional */
  int64_t slot;           /* of the stencil there */
  bool leaves_out;        /* set by mf_solver_leave_out: factors are then cached with their
                             inverse_diagonal */
} mf_solver;

/* Sums over the samples left out, of errors in the units of the channels. */
typedef struct {
  double squares, magnitudes;
  int64_t count;
  int64_t replaced; /* those for which a safer kernel stood in */
} mf_score;

static inline void mf_score_add(mf_score *score, const mf_channel *channel, int64_t site,
                                double weight, double residual) {
  mf_note_residual(channel, site, residual);
  const double error = mf_error_of(channel, site, residual);
  score->squares += weight * error * error;
  score->magnitudes += sqrt(weight) * fabs(error);
}

typedef struct {
  int rank;
  int centres, count; /* the most that a stencil will have */
  int degree;
  bool checks_overshoot;
  bool least_squares; /* a stencil may have fewer centres than samples */
  mf_sampling sampling;
  const mf_tuning *tuning; /* null for the default */
} mf_solver_plan;

void mf_solver_prepare(mf_context *context, mf_arena **arena, mf_solver_plan plan,
                       mf_solver *solver);

/* Discards the factors. Call it after changing the stencil's x, or they are used again. */
void mf_solver_forget(mf_solver *solver);

/* The terms that an expansion stores: at least the linear ones, which carry the trend. */
static inline int mf_stored_terms(int rank, int degree) {
  return mf_term_count(rank, degree > 1 ? degree : 1);
}

/* Fills the expansion's forms and coefficients. With `trended`, each channel's trend gives the
 * slope in directions that the stencil does not span. True if a channel needed a safer kernel. */
bool mf_solver_fit(mf_solver *solver, mf_basis basis, bool trended, const mf_channel *channels,
                   const mf_expansion *expansion);

/* The errors at the scored samples, each left out in turn. */
mf_score mf_solver_leave_out(mf_solver *solver, mf_basis basis, const mf_channel *channels,
                             int count);

#endif
