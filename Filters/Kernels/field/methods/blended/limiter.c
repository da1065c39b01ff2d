#include "field/methods/blended/limiter.h"

#include "field/level_off.h"

/* As shares of the range: how far a fit may leave it, and how far it may then be from the Linear
 * fit before it is pulled. */
static const double OVERSHOOT = 0.1, SLACK = 0.1;

/* A polynomial that fits all the samples by itself is believed. */
static bool is_polynomial(const double *lambda, int centres) {
  double total = 0;
  for (int i = 0; i < centres; ++i)
    total += fabs(lambda[i]);
  return total < 1e-5;
}

bool mf_limiter_judge(const mf_solver *solver, const mf_box *use, const mf_channel *channels,
                      const mf_expansion *expansion, mf_block *probes) {
  const mf_stencil *stencil = &solver->stencil;
  probes->count = MF_PROBES;
  for (int a = 0; a < 3; ++a)
    mf_list_probes(use, a, probes->x[a]);
  MF_DISPATCH(solver->isa, mf_expansion_evaluate)(expansion, stencil, probes);
  bool any = false;
  for (int c = 0; c < expansion->channels; ++c) {
    const double *values = mf_block_row(probes, c, 0), lowest = channels[c].lowest;
    const double *lambda =
        expansion->coefficients + (ptrdiff_t)c * (stencil->centres + expansion->terms);
    bool leaves = false;
    for (int i = 0; i < MF_PROBES; ++i)
      leaves |= values[i] < lowest - OVERSHOOT || values[i] > lowest + 1 + OVERSHOOT;
    expansion->forms[c].limited = leaves && !is_polynomial(lambda, stencil->centres);
    any |= expansion->forms[c].limited;
  }
  return any;
}

/* fit += g(d) - d, where d = fit - linear, and g is the identity up to SLACK and then levels off.
 */
static void pull(int order, ptrdiff_t stride, const double *linear, double *fit) {
  const double d = fit[0] - linear[0], excess = d - mf_lesser(mf_greater(d, -SLACK), SLACK);
  if (excess == 0)
    return;
  double g[3], slope[3] = {0};
  mf_level_off(excess, SLACK, g);
  fit[0] += g[0] - excess;
  for (int slot = MF_GRADIENT; slot < mf_jet_size(order); ++slot) {
    const double difference = fit[slot * stride] - linear[slot * stride];
    if (slot < MF_HESSIAN)
      slope[slot - MF_GRADIENT] = difference;
    fit[slot * stride] += (g[1] - 1) * difference;
  }
  for (int a = 0; order > 1 && a < 3; ++a)
    for (int b = a; b < 3; ++b)
      fit[mf_hessian_slot(a, b) * stride] += g[2] * slope[a] * slope[b];
}

void mf_limiter_apply(const mf_expansion *expansion, const mf_block *linear, const mf_block *fit) {
  for (int c = 0; c < expansion->channels; ++c)
    for (int i = 0; expansion->forms[c].limited && i < fit->count; ++i)
      pull(fit->order, fit->stride, mf_block_row(linear, c, 0) + i, mf_block_row(fit, c, 0) + i);
}
