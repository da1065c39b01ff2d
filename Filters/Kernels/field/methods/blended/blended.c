/* Blended RBF: one interpolant for each patch of a cover, joined by a C2 partition of unity. */
#include "field/methods/blended/blended.h"
#include "base/parallel.h"
#include "field/choice/choice.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/methods/blended/gap_error.h"
#include "field/methods/blended/halving.h"
#include "field/methods/blended/level_fits.h"
#include "field/methods/blended/rough_levels.h"

typedef struct {
  const mf_part *part;
  mf_patch_counts counts;
} fitting;

static bool plan(mf_context *context, mf_geometry *g) {
  mf_cover *cover = g->plan = mf_allocate_zeroed(context, 1, sizeof *cover);
  if (!cover)
    return false;
  cover->has_even = true;
  if (!(g->is_lattice ? mf_cover_lattice : mf_cover_cloud)(context, g, cover))
    return false;
  g->mixes_scales = cover->levels.count > 1 || g->holdouts;
  return (g->options.metric.step_limit == 0 || mf_plan_stretched(context, g, &cover->levels)) &&
         mf_plan_predictions(context, g, cover);
}

/* A lattice has but one system. */
static bool keep_factors(mf_context *context, mf_geometry *geometry) {
  enum { MOST_FOR_A_PATCH = 1 << 23 }; /* in bytes, for all the bases that it may try */
  mf_cover *cover = geometry->plan;
  if (geometry->is_lattice || cover->cache)
    return true;
  int64_t slots = cover->patch_count;
  for (int l = 0; l <= cover->levels.count; ++l) {
    mf_fit_level *level =
        l < cover->levels.count ? &cover->levels.levels[l] : &cover->levels.stretched;
    level->first_slot = slots, slots += level->cover.patches.count;
  }
  cover->cache = mf_factor_cache_create(
      context, slots, fmin(geometry->factor_bytes, (double)slots * MOST_FOR_A_PATCH));
  return cover->cache != NULL;
}

static bool choose(mf_context *context, mf_geometry **geometry, mf_channel *channels, int count,
                   mf_choice *choice) {
  if (!mf_choose_rbf(context, geometry, channels, count, choice))
    return false;

  const mf_trial_data data = {*geometry, channels, .channel_count = count};
  mf_enter_span(context, context->span, 1, 1);
  return mf_choose_rough_levels(context, &data, choice) &&
         mf_correct_gap_error(context, &data, choice);
}

static void load_patch(mf_patch_solver *s, const mf_patch *patch) {
  if (mf_cover_load_for_fit(s->geometry, patch, &s->solver.stencil))
    mf_solver_forget(&s->solver);
  const mf_cover *cover = s->geometry->plan;
  s->solver.cache = cover->cache;
  s->solver.slot = cover->cache ? patch - cover->patches : 0;
}

void *mf_prepare_patch_trials(mf_context *context, mf_arena **arena, const mf_geometry *geometry,
                              mf_basis largest) {
  const mf_cover *cover = geometry->plan;
  return mf_patch_solver_create(context, arena, geometry,
                                cover->predictions && cover->capacity < MF_PREDICTION_SITES
                                    ? MF_PREDICTION_SITES
                                    : cover->capacity,
                                largest.degree);
}

mf_score mf_score_patch(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                        int count) {
  mf_patch_solver *s = scratch;
  const mf_geometry *g = s->geometry;
  const mf_cover *cover = g->plan;
  const mf_prediction *p = mf_trial_prediction(g, trial);
  if (p) {
    if (p->count == 0)
      return (mf_score){0};
    mf_load_prediction(g, p, &p->map, &s->solver);
    return mf_score_prediction(g, p, &s->solver, &s->probes, basis, channels, count);
  }
  const mf_patch block = g->is_lattice ? mf_lattice_trial(g, trial) : (mf_patch){0};
  load_patch(s, g->is_lattice ? &block : mf_cloud_trial(cover, trial));
  if (mf_can_halve(g) && basis.smoothing == 0)
    return mf_score_halved(g, &s->solver, &s->probes, basis, channels, count);
  return mf_solver_leave_out(&s->solver, basis, channels, count);
}

static bool takes_trial(const mf_geometry *g, int64_t trial) {
  const mf_cover *cover = g->plan;
  if (mf_trial_prediction(g, trial))
    return mf_trial_prediction(g, trial)->count > 0;
  if (!g->is_lattice)
    return mf_cloud_trial(cover, trial) != NULL;
  const mf_patch patch = mf_lattice_trial(g, trial);
  if (!mf_owns_site(g, patch.corner + cover->members[0]))
    return false;
  /* The stencil may be spread over every second node, and pushed inwards. */
  mf_box box;
  for (int a = 0; a < 3; ++a)
    box.lo[a] = patch.centre[a] - 1.5 * cover->width[a],
    box.hi[a] = patch.centre[a] + 1.5 * cover->width[a];
  mf_request_halo_for_nodes(g, &box);
  return true;
}

static void *prepare_fit(mf_context *context, const void *job, mf_arena **arena) {
  const mf_part *part = ((const fitting *)job)->part;
  const mf_cover *cover = part->geometry->plan;
  return mf_patch_solver_create(context, arena, part->geometry, cover->capacity,
                                part->basis.degree);
}

static void fit_boxes(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  fitting *f = job;
  const mf_part *part = f->part;
  const mf_cover *cover = part->geometry->plan;
  const mf_basis linear = {MF_KERNEL_LINEAR, .smoothing = part->basis.smoothing};
  mf_patch_solver *s = scratch;
  int64_t fitted = 0, replaced = 0;
  for (int64_t p = begin; p < end && !mf_failed(context); ++p) {
    const mf_patch *patch = &cover->patches[p];
    if (patch->count == 0 || patch->is_uneven)
      continue;
    load_patch(s, patch);
    const mf_patch_task task = {
        patch->in_void ? linear : mf_basis_on_level(part, 0), part->basis.degree > 0,
        part->channels,
        mf_stencil_box(&s->solver.stencil, &patch->support, &part->geometry->far_field.clamped)};
    replaced += mf_solve_patch(s, &task, &((mf_blended_model *)part->model)->boxes,
                               (mf_patch_place){p, patch->centres_before});
    ++fitted;
  }
  f->counts.fitted += fitted;
  f->counts.replaced += replaced;
}

static bool fit(mf_context *context, mf_part *part) {
  const mf_cover *cover = part->geometry->plan;
  mf_blended_model *model = part->model = mf_allocate_zeroed(context, 1, sizeof *model);
  fitting f = {.part = part};
  const int64_t grain = cover->capacity > 256 ? 2 : 32;
  if (!model || (cover->has_even &&
                 (!mf_patch_fits_create(context, part,
                                        (mf_patch_place){cover->patch_count, cover->centre_count},
                                        true, &model->boxes) ||
                  !mf_parallel_for(
                      context, (mf_loop){cover->patch_count, grain, &f, prepare_fit, fit_boxes}))))
    return false;
  if (!mf_fit_levels(context, part, &f.counts))
    return false;
  mf_warn_of_safer_kernel(context, part, f.counts.replaced, f.counts.fitted, "patches");
  return true;
}

static void free_model(void *memory) {
  mf_blended_model *model = memory;
  mf_patch_fits_free(&model->boxes);
  mf_patch_fits_free(&model->stretched);
  for (int l = 0; l < MF_MAX_LEVELS; ++l)
    mf_patch_fits_free(&model->levels[l]);
  free(model);
}

static void *prepare_evaluation(mf_context *context, mf_arena **arena, const mf_part *part,
                                const mf_jet_block *like) {
  return mf_blender_create(context, arena, part, like);
}

static int evaluate(void *scratch, const mf_part *part, const mf_jet_block *block) {
  mf_blend(scratch, part, block);
  return 0;
}

const mf_method_table mf_blended_rbf = {.name = "Blended RBF",
                                        .max_degree = MF_MAX_DEGREE,
                                        .has_kernel = true,
                                        .can_smooth = true,
                                        .can_krige = true,
                                        .solves_stencils = true,
                                        .adapts_metric = true,
                                        .adapts_values = true,
                                        .uses_lattices = true,
                                        .plan = plan,
                                        .free_plan = mf_cover_free,
                                        .keep_factors = keep_factors,
                                        .choose = choose,
                                        .prepare_trials = mf_prepare_patch_trials,
                                        .score = mf_score_patch,
                                        .fit = fit,
                                        .free_model = free_model,
                                        .prepare_evaluation = prepare_evaluation,
                                        .evaluate = evaluate,
                                        .takes_trial = takes_trial};
