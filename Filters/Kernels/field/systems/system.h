/* The factors of one local system,
 *
 *     [ A   P ] [ lambda ]   [ f ]        A_ij = kernel(|x_i - x_j|),  P_it = monomial_t(x_i),
 *     [ P^T 0 ] [   c    ] = [ 0 ]
 *
 * by the null-space method. Elimination on P picks one pivot sample for each polynomial term, and
 * gives their Lagrange polynomials. With C their values at the other, free samples, the columns
 * of Z = [I; -C] span the lambdas that P^T allows, and Z^T A Z = U^T U is positive definite.
 * That takes a third of the work of LU on the whole matrix, and shows which terms and samples the
 * system cannot resolve. */
#ifndef MF_FIELD_SYSTEMS_SYSTEM_H
#define MF_FIELD_SYSTEMS_SYSTEM_H

#include "field/systems/radial.h"
#include "field/systems/stencil.h"

typedef struct {
  bool factored, has_inverse_diagonal;
  mf_basis basis;
  mf_kernel_form form;
  mf_radial radial;
  int terms, pivots, free;
  int dropped;        /* free samples that the others determine to rounding: their lambda is 0 */
  double size;        /* the greatest |A_ij| */
  double least_pivot; /* of Z^T A Z; in least squares, of R as a share of its column, with size 1 */
  int stride;         /* of the matrices below */

  int *order;   /* the stencil's number for each sample here: the free ones, then the pivots */
  double *x[3]; /* in that order, followed by the probes */

  /* A column for each term: its values at the centres, at the probes, and its coefficients. */
  double *columns;
  double *lagrange[MF_MAX_TERMS]; /* the column of the pivot at place free + i */
  int term_of[MF_MAX_TERMS];      /* and the term that it brought in */

  double *pivot_rows;       /* the pivots' rows of A */
  double *work;             /* two rows for each pivot */
  double *upper;            /* U without its diagonal */
  double *inverse_pivot;    /* 1 / U_ii, or 0 for a dropped sample */
  double *inverse_diagonal; /* the diagonal of Z (Z^T A Z)^-1 Z^T, for the scored samples */
  double *design;           /* least squares only: orthonormal columns over all samples */
  double *vector, *lambda;
} mf_system;

typedef struct {
  double residual; /* an upper estimate of the misfit at the samples that must be interpolated */
  /* The greatest error with which earlier samples predict a later one, over the kernel's power
   * function there. */
  double standardized_misfit;
} mf_solve_quality;

/* `rows` is the most samples of a least-squares fit, or 0 for interpolation only. */
void mf_system_prepare(mf_context *context, mf_arena **arena, int centres, int rows, int terms,
                       mf_system *system);

/* `coefficients` gets lambda for each centre in the stencil's order, and then c. */
MF_DECLARE_TUNED(void, mf_interpolation_factor, mf_system *system, const mf_stencil *stencil,
                 mf_basis basis);
MF_DECLARE_TUNED(mf_solve_quality, mf_interpolation_solve, mf_system *system,
                 const mf_stencil *stencil, const double *f, double *coefficients);
/* Fills system->inverse_diagonal, d. The error at sample i of a fit without it is lambda_i / d_i
 * (Rippa, An algorithm for selecting a good value for the parameter c in RBF interpolation). */
MF_DECLARE_TUNED(void, mf_interpolation_inverse_diagonal, mf_system *system,
                 const mf_stencil *stencil);

/* The same functions, fitted to all of the stencil's samples by QR. */
MF_DECLARE_TUNED(void, mf_least_squares_factor, mf_system *system, const mf_stencil *stencil,
                 mf_basis basis);
MF_DECLARE_TUNED(void, mf_least_squares_solve, mf_system *system, const mf_stencil *stencil,
                 const double *f, double *coefficients);

/* The first step of both: sets all from `basis` to `term_of`. */
MF_DECLARE_TUNED(void, mf_choose_pivots, mf_system *system, const mf_stencil *stencil,
                 mf_basis basis);
/* row[i] = kernel(|x_i - x_centre|), over the whole vectors that cover [begin, end). */
MF_DECLARE_TUNED(void, mf_kernel_row, const mf_radial *radial, double *const x[3], int centre,
                 int begin, int end, double *row);

#endif
