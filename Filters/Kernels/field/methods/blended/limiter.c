#include "field/methods/blended/limiter.h"

#include "field/jets/saturate.h"

/* A polynomial that fits all the samples by itself is believed. */
static bool is_polynomial(const double *lambda, int centres) {
  double total = 0;
  for (int i = 0; i < centres; ++i)
    total += fabs(lambda[i]);
  return total < 1e-5;
}

bool mf_limiter_select(const mf_solver *solver, const mf_box *use, const mf_channel *channels,
                       const mf_expansion *expansion, mf_jet_block *probes) {
  const mf_stencil *stencil = &solver->stencil;
  probes->count = MF_PROBES;
  for (int a = 0; a < 3; ++a)
    mf_list_probes(use, a, probes->x[a]);
  MF_DISPATCH(solver->isa, mf_expansion_evaluate)(expansion, stencil, probes);
  bool any = false;
  for (int c = 0; c < expansion->channels; ++c) {
    const double *values = mf_jet_row(probes, c, 0), overshoot = solver->tuning->overshoot;
    const double *lambda =
        expansion->coefficients + (ptrdiff_t)c * (stencil->centres + expansion->terms);
    bool leaves = false;
    for (int i = 0; i < MF_PROBES; ++i)
      leaves |= values[i] < channels[c].lowest - overshoot ||
                values[i] > channels[c].lowest + 1 + overshoot;
    expansion->forms[c].limited = leaves && !is_polynomial(lambda, stencil->centres);
    any |= expansion->forms[c].limited;
  }
  return any;
}

typedef struct {
  const double *slots;
  ptrdiff_t stride;
} jet;

/* fit += g(d) - d, where d = fit - anchor, and g is the identity up to `unpulled` and then levels
 * off within the leeway. */
static void pull(double unpulled, double leeway, int order, jet anchor, double *fit,
                 ptrdiff_t stride) {
  const double d = fit[0] - anchor.slots[0],
               excess = d - mf_lesser(mf_greater(d, -unpulled), unpulled);
  if (excess == 0)
    return;
  double g[3], slope[3] = {0};
  mf_saturate(excess, leeway, g);
  fit[0] += g[0] - excess;
  for (int slot = MF_GRADIENT; slot < mf_jet_size(order); ++slot) {
    const double difference = fit[slot * stride] - anchor.slots[slot * anchor.stride];
    if (slot < MF_HESSIAN)
      slope[slot - MF_GRADIENT] = difference;
    fit[slot * stride] += (g[1] - 1) * difference;
  }
  for (int a = 0; order > 1 && a < 3; ++a)
    for (int b = a; b < 3; ++b)
      fit[mf_hessian_slot(a, b) * stride] += g[2] * slope[a] * slope[b];
}

void mf_limiter_apply(double leeway, const mf_expansion *expansion, const mf_jet_block *linear,
                      const mf_jet_block *fit) {
  for (int c = 0; c < expansion->channels; ++c)
    for (int i = 0; expansion->forms[c].limited && i < fit->count; ++i)
      pull(leeway, leeway, fit->order, (jet){mf_jet_row(linear, c, 0) + i, linear->stride},
           mf_jet_row(fit, c, 0) + i, fit->stride);
}

void mf_hold_to_range(const mf_channel *channel, double overshoot, double leeway,
                      const mf_jet_block *block, int row) {
  const double middle[MF_JET_SIZE] = {channel->lowest + 0.5}, unpulled = 0.5 + overshoot;
  double *values = mf_jet_row(block, row, 0);
  for (int i = 0; i < block->count; ++i)
    if (fabs(values[i] - middle[0]) > unpulled)
      pull(unpulled, leeway, block->order, (jet){middle, 1}, values + i, block->stride);
}

void mf_limit_to_range(const mf_part *part, const mf_expansion *coarsest, int centres,
                       const mf_jet_block *sum) {
  const mf_tuning *tuning = &part->geometry->options.tuning;
  for (int c = 0; c < part->channel_count; ++c)
    if (!is_polynomial(coarsest->coefficients + (ptrdiff_t)c * (centres + coarsest->terms),
                       centres))
      mf_hold_to_range(&part->channels[c], tuning->overshoot, tuning->leeway, sum, c);
}
