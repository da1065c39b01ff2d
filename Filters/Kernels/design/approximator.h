/* The steps of mf_approximate (Patane, Section 4). The approximation is a sum of r^3 at the centres
 * and a linear function, so that Global RBF gives it again from its values at the centres. */
#ifndef MF_DESIGN_APPROXIMATOR_H
#define MF_DESIGN_APPROXIMATOR_H

#include "topology/selection.h"

typedef MF_LIST(int32_t) mf_vertices;

/* The approximation takes the vertex's value there or, with a step, is level along that. */
typedef struct {
  int32_t vertex;
  mf_vector step;
} mf_equality;

typedef struct {
  const mf_persistence *p;
  mf_arena *arena;
  mf_star *star;

  /* For each vertex: the position along the principal axes in a box of about 1, and the value and
   * the value less the approximation as shares of the range, or NaN. */
  int rank;
  mf_vector *x;
  double *values, *residuals;
  int32_t *owners; /* the nearest centre, at the last fit */
  struct {
    bool is_centre, is_fixed;
    unsigned char strikes; /* how often it was among the worst, which raises its weight */
  } * marks;

  mf_vertices by_place, by_value; /* those that have a value */
  mf_vertices centres, rows;      /* the rows join the next least squares */
  MF_LIST(mf_equality) equalities;
} mf_approximator;

static inline bool mf_add_centre(mf_context *context, mf_approximator *a, int32_t vertex) {
  return a->marks[vertex].is_centre ||
         (a->marks[vertex].is_centre = MF_PUSH(context, a->centres, vertex));
}

bool mf_approximator_open(mf_context *context, const mf_persistence *p, mf_approximator *a);
void mf_approximator_close(mf_approximator *a);

/* These add equalities: for a vertex's value, and to keep it critical also for those of its star,
 * or else for a gradient of 0. The star of a noisy function would bring ripples of its own. */
bool mf_fix_value(mf_context *context, mf_approximator *a, int32_t vertex);
bool mf_fix_star(mf_context *context, mf_approximator *a, int32_t vertex);
bool mf_fix_level(mf_context *context, mf_approximator *a, int32_t vertex);

/* These add up to so many centres: far from the others, or where the residuals are above a limit.
 */
bool mf_spread_centres(mf_context *context, mf_approximator *a, int64_t count);
/* This also takes the rows from around the centres, and so follows their density. */
bool mf_refine_centres(mf_context *context, mf_approximator *a, int64_t count, double limit);
/* The farthest that a vertex is from a centre, judging by a sample. */
double mf_widest_gap(const mf_approximator *a);

/* Least squares under the equalities (Eq. 4). Sets the residuals. */
bool mf_fit_centres(mf_context *context, mf_approximator *a);

#endif
