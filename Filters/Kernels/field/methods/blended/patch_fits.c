#include "field/methods/blended/patch_fits.h"

#include "field/methods/blended/halving.h"
#include "field/methods/blended/limiter.h"

bool mf_patch_fits_create(mf_context *context, const mf_part *part, mf_patch_place end, bool limits,
                          mf_patch_fits *fits) {
  *fits = (mf_patch_fits){part->channel_count, .shape = part->basis.shape};
  /* Few patches are limited, and the pages of the others' Linear layer are never touched. */
  for (int layer = 0; layer < 1 + (limits && mf_may_limit(part->geometry, part->basis)); ++layer) {
    const int terms = mf_stored_terms(part->geometry->frame.rank, layer ? 0 : part->basis.degree);
    fits->layers[layer].terms = terms;
    fits->layers[layer].forms =
        mf_allocate(context, end.patch * fits->channels, sizeof(mf_kernel_form));
    fits->layers[layer].coefficients = (layer ? mf_allocate_sparse : mf_allocate)(
        context, (end.centres_before + end.patch * terms) * fits->channels, sizeof(double));
  }
  return !mf_failed(context);
}

void mf_patch_fits_free(mf_patch_fits *fits) {
  for (int layer = 0; layer < 2; ++layer) {
    free(fits->layers[layer].forms);
    free(fits->layers[layer].coefficients);
  }
}

mf_patch_solver *mf_patch_solver_create(mf_context *context, mf_arena **arena, const mf_geometry *g,
                                        int capacity, int degree) {
  mf_patch_solver *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (!s)
    return NULL;
  s->geometry = g;
  /* The fallback to a safer kernel reads every value. Cross-validation turns it off, or a left-out
   * value would affect its own prediction. */
  const bool checks_overshoot = g->options.kernel == MF_KERNEL_AUTOMATIC && !g->options.scores_all;
  const int size = capacity < g->sites ? capacity : (int)g->sites;
  mf_solver_prepare(context, arena,
                    (mf_solver_plan){g->frame.rank, size, size, degree, checks_overshoot, false,
                                     mf_sampling_of(g), &g->options.tuning},
                    &s->solver);
  s->probes = mf_jet_block_create(context, arena, MF_HALVING_TARGETS, 0, MF_MAX_CHANNELS);
  return s;
}

bool mf_solve_patch(mf_patch_solver *s, const mf_patch_task *task, const mf_patch_fits *fits,
                    mf_patch_place place) {
  mf_expansion expansion = mf_patch_expansion(fits, MF_LAYER_FIT, place);
  const bool replaced =
      mf_solver_fit(&s->solver, task->basis, task->trended, task->channels, &expansion);
  if (fits->layers[MF_LAYER_LINEAR].forms && mf_may_limit(s->geometry, task->basis) &&
      mf_limiter_select(&s->solver, &task->use, task->channels, &expansion, &s->probes)) {
    expansion = mf_patch_expansion(fits, MF_LAYER_LINEAR, place);
    mf_solver_fit(&s->solver, (mf_basis){MF_KERNEL_LINEAR, .smoothing = task->basis.smoothing},
                  false, task->channels, &expansion);
  }
  return replaced;
}

void mf_evaluate_patch(mf_isa isa, const mf_part *part, const mf_patch_fits *fits,
                       mf_patch_place place, const mf_stencil *stencil, const mf_jet_block *local,
                       const mf_jet_block *spare) {
  const mf_expansion fit = mf_patch_expansion(fits, MF_LAYER_FIT, place);
  MF_DISPATCH(isa, mf_expansion_evaluate)(&fit, stencil, local);
  bool limited = false;
  for (int c = 0; c < fit.channels; ++c)
    limited |= fit.forms[c].limited;
  if (!limited)
    return;
  const mf_expansion linear = mf_patch_expansion(fits, MF_LAYER_LINEAR, place);
  mf_jet_block there = *local;
  there.jets = spare->jets;
  MF_DISPATCH(isa, mf_expansion_evaluate)(&linear, stencil, &there);
  mf_limiter_apply(part->geometry->options.tuning.leeway, &fit, &there, local);
}
