/* The steps of mf_approximate (Patane, Section 4). The approximation is a sum of r^3 at the centres
 * and a linear function, so that Global RBF gives it again from its values at the centres. */
#ifndef MF_DESIGN_APPROXIMATION_APPROXIMATOR_H
#define MF_DESIGN_APPROXIMATION_APPROXIMATOR_H

#include "meshless/adaptive_approximation.h"

#include "topology/critical/selection.h"

typedef MF_LIST(int32_t) mf_points;

/* The approximation takes the value at the vertex or, if `step` is not 0, has no slope along
 * `step`. */
typedef struct {
  int32_t vertex;
  double value;
  mf_vector step;
} mf_equality;

/* The points are the complex's vertices, and after them the samples if those are not the vertices.
 */
typedef struct {
  const mf_persistence *p;
  mf_arena *arena;
  mf_star *star;
  int32_t count, first_sample;
  mf_vector *sample_positions; /* in the caller's coordinates; null if they are the vertices */

  /* For each point: the position along the principal axes in a box of about 1, and the value and
   * the value less the approximation as shares of the range, or NaN. */
  int rank;
  mf_vector *x;
  double *values, *residuals;
  int32_t *owners;   /* the nearest centre, at the last fit */
  int32_t *partners; /* of a sample: another beside it, or itself */
  struct {
    bool is_centre, is_fixed;
    unsigned char times_worst; /* how often it was among the worst, which raises its weight */
  } * marks;

  mf_points samples;       /* those that have a value, with neighbours mostly in a row */
  mf_points centres, rows; /* the rows join the next least squares */
  MF_LIST(mf_equality) equalities;
} mf_approximator;

typedef struct {
  int count;
  int32_t *centres;
  double *factors; /* theirs, and then those of the linear function */
  mf_approximation_report report;
  double score; /* the RMS error to be expected at new samples */
  int64_t held; /* how many features, the most persistent, it holds in place */
} mf_rbf_sum;

static inline void mf_rbf_sum_free(const mf_rbf_sum *sum) {
  free(sum->centres), free(sum->factors);
}

/* In points.c. */
bool mf_approximator_open(mf_context *context, const mf_persistence *p, mf_approximator *a);
void mf_approximator_close(mf_approximator *a);
/* In the caller's coordinates. */
mf_vector mf_point_position(const mf_approximator *a, int32_t point);

/* In equalities.c. These fix a vertex's value, and to keep it critical also a gradient of 0, or the
 * values of its star, whose differences from it are multiplied by `scale`. */
bool mf_fix_value(mf_context *context, mf_approximator *a, int32_t vertex);
bool mf_fix_zero_gradient(mf_context *context, mf_approximator *a, int32_t vertex);
bool mf_fix_star(mf_context *context, mf_approximator *a, int32_t vertex, double scale);

/* In centres.c. */
bool mf_add_centre(mf_context *context, mf_approximator *a, int32_t point);
void mf_drop_centres(mf_approximator *a, int64_t kept); /* the latest */
/* This and the next two add up to `count` centres. It takes samples that are far from all
 * centres. */
bool mf_spread_centres(mf_context *context, mf_approximator *a, int64_t count);
/* Adds centres at the largest residuals above `limit`. It also picks the rows of the next
 * least-squares fit from around the centres, so that they follow their density. */
bool mf_refine_centres(mf_context *context, mf_approximator *a, int64_t count, double limit);
/* For noisy values: adds centres where neighbouring residuals agree most, since the largest ones
 * would be noise. */
bool mf_split_regions(mf_context *context, mf_approximator *a, int64_t count);
/* The farthest that a sample is from a centre, judging by some. */
double mf_widest_gap(const mf_approximator *a);

/* In least_squares.c: Eq. 4, under the equalities. It fills the centres and factors, and sets the
 * samples' residuals. */
bool mf_fit_centres(mf_context *context, mf_approximator *a, mf_rbf_sum *sum);
/* Goes back to an earlier sum: takes its centres, and sets the residuals of all points. */

bool mf_return_to_sum(mf_context *context, mf_approximator *a, const mf_rbf_sum *sum);

/* In growth.c. Sets the report's errors, and returns the residuals' correlation between neighbours.
 */
double mf_measure_errors(const mf_approximator *a, mf_approximation_report *report);

/* Adds centres until the tolerance is met, only noise is left or there are `limit`.
 * `best` gets the best sum on the way, and the approximator returns to that. */
typedef struct {
  double tolerance;
  int64_t limit;
  bool is_noisy;
} mf_goal;

bool mf_grow_sum(mf_context *context, mf_approximator *a, mf_goal goal, mf_rbf_sum *best);

#endif
