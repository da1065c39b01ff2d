/* The overshoot limiter. A smooth kernel is the most accurate among its samples, and overshoots
 * most away from them: off a surface, outside the hull, between outliers. So a patch whose fit
 * leaves the samples' range is kept within a fixed distance of a Linear fit of the same samples.
 * Among the samples the two fits are close, and nothing changes.
 *
 * This makes the field nonlinear in the values, so a kernel that the user has named is never
 * limited. */
#ifndef MF_FIELD_METHODS_BLENDED_LIMITER_H
#define MF_FIELD_METHODS_BLENDED_LIMITER_H

#include "field/geometry/method.h"

static inline bool mf_may_limit(const mf_geometry *g, mf_basis basis) {
  return g->options.kernel == MF_KERNEL_AUTOMATIC && !g->is_lattice &&
         (basis.kernel != MF_KERNEL_LINEAR || basis.degree > 0);
}

/* Sets form.limited for the channels that need it, and is true if any does. `use` is where the fit
 * is evaluated, in the stencil's units, and `probes` is scratch for MF_PROBES positions. */
bool mf_limiter_select(const mf_solver *solver, const mf_box *use, const mf_channel *channels,
                       const mf_expansion *expansion, mf_jet_block *probes);

/* Pulls the jets of the limited channels towards those of the Linear fit. */
void mf_limiter_apply(double leeway, const mf_expansion *expansion, const mf_jet_block *linear,
                      const mf_jet_block *fit);

/* Saturates a row of the block where it passes the channel's range by `overshoot`. It then never
 * passes the range by more than overshoot + leeway / 2. */
void mf_hold_to_range(const mf_channel *channel, double overshoot, double leeway,
                      const mf_jet_block *block, int row);

/* The same for the sum of the levels, which is held near the samples' range instead: a coarse level
 * differs much from a Linear one even among the samples. `coarsest` is that level's fit. */
void mf_limit_to_range(const mf_part *part, const mf_expansion *coarsest, int centres,
                       const mf_jet_block *sum);

#endif
