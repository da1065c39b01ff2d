/* The steps of mf_design_field (Patane, Section 3). They work on the sites of a Laplacian. */
#ifndef MF_DESIGN_FIELDS_DESIGN_H
#define MF_DESIGN_FIELDS_DESIGN_H

#include "meshless/field_design.h"

#include "surface/laplacian/laplacian.h"
#include "topology/critical/selection.h"

/* A critical point that the design must have. */
typedef struct {
  mf_pick pick;
  int32_t site;
  bool is_implied; /* added by the library, because its component had no extremum of this kind */
} mf_target;

typedef struct {
  int32_t site, target;
  /* The targets nearby stay critical while the value is between lo and hi. */
  double value, lo, hi;
} mf_constraint;

typedef struct {
  mf_design_method method;
  double epsilon;
  mf_laplacian *l;
  mf_complex complex; /* borrows from the Laplacian */
  mf_arena *arena;
  mf_star *star;
  MF_LIST(mf_target) targets;
  MF_LIST(mf_constraint) constraints;
  mf_sparse monotone; /* the stiffness with positive weights, once it is needed */
  int32_t *places;    /* for each site, 1 + its place among the constraints, or 0 */
} mf_designer;

static inline double mf_fixed_value(const mf_designer *d, int32_t site) {
  return d->constraints.items[d->places[site] - 1].value;
}

/* Turns the user's picks into targets, and fails unless they can all hold. */
bool mf_take_picks(mf_context *context, int64_t count, const mf_pick *picks, mf_designer *d);
/* Splits edges of the mesh until each saddle has neighbours enough, and lists their ends. */
bool mf_refine_saddles(mf_context *context, const mf_designer *d, mf_mesh *mesh,
                       mf_numbers *parents);
/* Loads the star, and writes its neighbours in their order around the site. False if they do not
 * close into one ring. */
bool mf_order_ring(mf_star *star, int32_t site, int32_t *ring);

/* These add constraints. `guide` is a first solution with the extrema alone, from which the saddles
 * take their levels. */
bool mf_constrain_extrema(mf_context *context, mf_designer *d);
bool mf_constrain_saddles(mf_context *context, const double *guide, mf_designer *d);
/* Fixes each target and its neighbours to `values`, where those are not NaN. */
bool mf_constrain_like(mf_context *context, const double *values, mf_designer *d);

bool mf_fix_site(mf_context *context, mf_designer *d, int32_t target, int32_t site, double value);
/* Constrains ridges and valleys from the saddles to the extrema: see routing.h. */
bool mf_route_saddles(mf_context *context, const double *guide, mf_designer *d);

/* Takes values that meet the constraints exactly. Least squares is applied last. */
bool mf_remove_extra_points(mf_context *context, mf_designer *d, double *values);
/* Replaces the values that are NaN by harmonic ones, with the maximum principle. */
bool mf_fill_monotonically(mf_context *context, mf_designer *d, double *values);

/* These fill in the value at each site. */
bool mf_solve_on_mesh(mf_context *context, mf_designer *d, bool is_exact, double *values);
/* A harmonic design with a few saddles, whose two solves share one factor. */
bool mf_solve_with_loads(mf_context *context, mf_designer *d, double *values);
bool mf_solve_in_space(mf_context *context, const mf_designer *d, double *values);

/* The epsilon at the corner of the L-curve, for A f + epsilon (f - b) = 0 at the constraints and A
 * f = 0 elsewhere. */
double mf_find_corner(mf_context *context, const mf_designer *d, const mf_sparse *a,
                      const mf_sparse *mask);

#endif
