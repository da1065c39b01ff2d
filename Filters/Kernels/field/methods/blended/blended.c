/* Blended RBF: one interpolant for each patch of a cover, joined by a C2 partition of unity. */
#include "base/parallel.h"
#include "field/choice/choice.h"
#include "field/methods/blended/blend.h"
#include "field/methods/blended/halving.h"
#include "field/methods/blended/limiter.h"
#include "field/shared/share.h"

typedef struct {
  const mf_geometry *geometry;
  mf_solver solver;
  mf_block probes; /* for the overshoot limiter, or for the targets of a trial */
} patch_solver;

typedef struct {
  const mf_part *part;
  atomic_llong replaced;
} fitting;

static bool plan(mf_context *context, mf_geometry *geometry) {
  geometry->plan = mf_allocate_zeroed(context, 1, sizeof(mf_cover));
  return geometry->plan && (geometry->is_lattice ? mf_cover_lattice : mf_cover_cloud)(
                               context, geometry, geometry->plan);
}

/* A lattice has but one system. */
static bool keep_factors(mf_context *context, mf_geometry *geometry) {
  enum { MOST_FOR_A_PATCH = 1 << 23 }; /* in bytes, for all the bases that it may try */
  mf_cover *cover = geometry->plan;
  if (!geometry->is_lattice && !cover->cache)
    cover->cache = mf_factor_cache_create(
        context, cover->patch_count,
        fmin(geometry->factor_bytes, (double)cover->patch_count * MOST_FOR_A_PATCH));
  return !mf_failed(context);
}

static void *prepare_solver(mf_context *context, mf_arena **arena, const mf_geometry *geometry,
                            int degree) {
  const mf_cover *cover = geometry->plan;
  patch_solver *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (!s)
    return NULL;
  s->geometry = geometry;
  /* The fallback to a safer kernel reads every value. Cross-validation turns it off, or a left-out
   * value would affect its own prediction. */
  const bool cautious =
      geometry->options.kernel == MF_KERNEL_AUTOMATIC && !geometry->options.scores_all;
  const int size = cover->capacity < geometry->sites ? cover->capacity : (int)geometry->sites;
  mf_solver_prepare(context, arena,
                    (mf_solver_plan){geometry->frame.rank, size, size, degree, cautious, false,
                                     mf_sampling_of(geometry)},
                    &s->solver);
  s->probes = mf_block_create(context, arena, MF_HALVING_TARGETS, 0, MF_MAX_CHANNELS);
  return s;
}

static void load_patch(patch_solver *s, const mf_patch *patch) {
  if (mf_cover_load_for_fit(s->geometry, patch, &s->solver.stencil))
    mf_solver_forget(&s->solver);
  const mf_cover *cover = s->geometry->plan;
  s->solver.cache = cover->cache;
  s->solver.slot = cover->cache ? patch - cover->patches : 0;
}

void *mf_prepare_patch_trials(mf_context *context, mf_arena **arena, const mf_geometry *geometry,
                              mf_basis largest) {
  return prepare_solver(context, arena, geometry, largest.degree);
}

mf_score mf_score_patch(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                        int count) {
  patch_solver *s = scratch;
  const mf_patch block =
      s->geometry->is_lattice ? mf_lattice_trial(s->geometry, trial) : (mf_patch){0};
  load_patch(s, s->geometry->is_lattice ? &block : mf_cloud_trial(s->geometry->plan, trial));
  if (mf_can_halve(s->geometry) && basis.smoothing == 0)
    return mf_score_halved(s->geometry, &s->solver, &s->probes, basis, channels, count);
  return mf_solver_leave_out(&s->solver, basis, channels, count);
}

static bool takes_trial(const mf_geometry *g, int64_t trial) {
  const mf_cover *cover = g->plan;
  if (!g->is_lattice)
    return mf_cloud_trial(cover, trial) != NULL;
  const mf_patch patch = mf_lattice_trial(g, trial);
  if (!mf_owns_item(mf_pages_of(g), patch.corner + cover->members[0]))
    return false;
  /* The stencil may be spread over every second node, and pushed inwards. */
  mf_box box;
  for (int a = 0; a < 3; ++a)
    box.lo[a] = patch.centre[a] - 1.5 * cover->width[a],
    box.hi[a] = patch.centre[a] + 1.5 * cover->width[a];
  mf_claim_nodes(g, &box);
  return true;
}

static void *prepare_fit(mf_context *context, const void *job, mf_arena **arena) {
  const mf_part *part = ((const fitting *)job)->part;
  return prepare_solver(context, arena, part->geometry, part->basis.degree);
}

static bool may_limit(const mf_part *part) {
  const mf_geometry *geometry = part->geometry;
  return geometry->options.kernel == MF_KERNEL_AUTOMATIC && !geometry->is_lattice &&
         (part->basis.kernel != MF_KERNEL_LINEAR || part->basis.degree > 0);
}

/* True if the patch needed a safer kernel. */
static bool fit_patch(patch_solver *s, const mf_part *part, int64_t patch) {
  const mf_cover *cover = part->geometry->plan;
  const mf_basis linear = {MF_KERNEL_LINEAR, .smoothing = part->basis.smoothing};
  const bool in_void = cover->patches[patch].in_void, trended = part->basis.degree > 0;
  load_patch(s, &cover->patches[patch]);
  mf_expansion expansion = mf_patch_expansion(part, MF_LAYER_FIT, patch);
  const bool replaced = mf_solver_fit(&s->solver, in_void ? linear : part->basis, trended,
                                      part->channels, &expansion);
  const mf_box use = mf_stencil_box(&s->solver.stencil, &cover->patches[patch].support,
                                    &part->geometry->far_field.clamped);
  if (!in_void && may_limit(part) &&
      mf_limiter_judge(&s->solver, &use, part->channels, &expansion, &s->probes)) {
    expansion = mf_patch_expansion(part, MF_LAYER_LINEAR, patch);
    mf_solver_fit(&s->solver, linear, false, part->channels, &expansion);
  }
  return replaced;
}

static void fit_patches(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  fitting *f = job;
  const mf_cover *cover = f->part->geometry->plan;
  for (int64_t p = begin; p < end && !mf_failed(context); ++p)
    if (cover->patches[p].count > 0 && fit_patch(scratch, f->part, p))
      ++f->replaced;
}

static bool fit(mf_context *context, mf_part *part) {
  const mf_cover *cover = part->geometry->plan;
  mf_blended_model *model = part->model = mf_allocate_zeroed(context, 1, sizeof *model);
  if (!model)
    return false;
  /* Few patches are limited, and the pages of the others' Linear layer are never touched. */
  for (int layer = 0; layer < 1 + may_limit(part); ++layer) {
    const int terms = mf_stored_terms(part->geometry->frame.rank, layer ? 0 : part->basis.degree);
    const int64_t patches = cover->patch_count, channels = part->channel_count;
    model->layers[layer].terms = terms;
    model->layers[layer].forms = mf_allocate(context, patches * channels, sizeof(mf_form));
    model->layers[layer].coefficients =
        mf_allocate(context, (cover->centre_count + patches * terms) * channels, sizeof(double));
  }
  fitting f = {part, 0};
  const int64_t grain = cover->capacity > 256 ? 2 : 32;
  if (!mf_parallel_for(context, (mf_loop){cover->patch_count, grain, &f, prepare_fit, fit_patches}))
    return false;
  mf_warn_of_safer_kernel(context, part, f.replaced, cover->patch_count, "patches");
  return true;
}

static void free_model(void *memory) {
  mf_blended_model *model = memory;
  for (int layer = 0; layer < 2; ++layer) {
    free(model->layers[layer].forms);
    free(model->layers[layer].coefficients);
  }
  free(model);
}

static void *prepare_evaluation(mf_context *context, mf_arena **arena, const mf_part *part,
                                const mf_block *like) {
  const mf_cover *cover = part->geometry->plan;
  mf_blender *b = mf_arena_take(context, arena, 1, sizeof *b);
  if (!b)
    return NULL;
  const int capacity = (int)like->stride - MF_PAD;
  b->isa = context->isa;
  mf_stencil_prepare(context, arena, part->geometry->frame.rank, cover->capacity, &b->stencil);
  b->lists = mf_arena_take(context, arena, like->stride * (cover->depth + 2), sizeof(int32_t));
  b->local = mf_block_create(context, arena, capacity, like->order, part->channel_count);
  b->linear = mf_block_create(context, arena, capacity, like->order, part->channel_count);
  b->weight = mf_block_create(context, arena, capacity, like->order, 1);
  b->total = mf_block_create(context, arena, capacity, like->order, 1);
  return b;
}

static int evaluate(void *scratch, const mf_part *part, const mf_block *block) {
  mf_blender *blender = scratch;
  MF_DISPATCH(blender->isa, mf_blend)(blender, part, block);
  return 0;
}

const mf_method_table mf_blended_rbf = {.name = "Blended RBF",
                                        .max_degree = MF_MAX_DEGREE,
                                        .has_kernel = true,
                                        .can_smooth = true,
                                        .solves_stencils = true,
                                        .uses_lattices = true,
                                        .plan = plan,
                                        .free_plan = mf_cover_free,
                                        .keep_factors = keep_factors,
                                        .choose = mf_choose_rbf,
                                        .prepare_trials = mf_prepare_patch_trials,
                                        .score = mf_score_patch,
                                        .fit = fit,
                                        .free_model = free_model,
                                        .prepare_evaluation = prepare_evaluation,
                                        .evaluate = evaluate,
                                        .takes_trial = takes_trial};
