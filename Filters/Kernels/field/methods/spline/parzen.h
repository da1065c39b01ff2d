/* The window of samples whose weighted mean is a control point (Definition 2.6 and Eq. 4-5 of
 * Weighted Quasi Interpolant Spline Approximation). */
#ifndef MF_FIELD_METHODS_SPLINE_PARZEN_H
#define MF_FIELD_METHODS_SPLINE_PARZEN_H

#include "field/methods/spline/knots.h"
#include "search/strip.h"

typedef struct {
  const mf_geometry *geometry;
  mf_isa isa;
  mf_basis basis;
  mf_knots knots[3];
  int room;
  double guess2;
  mf_hits hits;
  mf_hole hole;    /* in a trial */
  mf_strip *strip; /* optional, without a hole */
  double *weights, *sorted;
} mf_parzen;

void mf_parzen_prepare(mf_context *context, mf_arena **arena, const mf_geometry *geometry,
                       mf_basis basis, mf_parzen *parzen);

static inline bool mf_is_fixed_end(const mf_parzen *p, const int32_t spline[3]) {
  return p->geometry->options.fixes_ends && (spline[0] == 0 || spline[0] == p->knots[0].count - 1);
}

/* Around the control point of one spline along each axis. */
void mf_parzen_open(mf_parzen *parzen, const int32_t spline[3]);

typedef struct {
  double mean;
  double lo, hi; /* the values that count */
  double total;  /* of their weights */
} mf_control;

mf_control mf_parzen_mean(const mf_parzen *parzen, const double *values);

#endif
