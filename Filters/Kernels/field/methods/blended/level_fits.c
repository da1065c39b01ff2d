#include "field/methods/blended/level_fits.h"

#include "base/parallel.h"

#include "field/distributed/halo.h"
#include "field/methods/blended/rough_levels.h"

enum { BATCH = 2048 };

typedef struct {
  const mf_part *part;
  const mf_fit_level *level;
  int number; /* of the level, or -1 for the stretched patches */
  bool is_coarsest;
  mf_channel channels[MF_MAX_CHANNELS]; /* with what is to be fitted at the level's sites */
  mf_patch_fits *fits;
  mf_patch_counts *counts;
  int32_t *sites; /* that its patches hold */
} level_job;

static void *prepare_solver(mf_context *context, const void *job, mf_arena **arena) {
  const level_job *j = job;
  const mf_ellipsoids *cover = &j->level->cover;
  mf_patch_solver *s = mf_patch_solver_create(context, arena, cover->geometry, cover->capacity,
                                              j->part->basis.degree);
  if (s) {
    /* A coarser level need not interpolate, and the kinks of a safer kernel would stay in the sum.
     */
    s->solver.ridge = j->number > 0 ? s->geometry->options.tuning.ridge : 0;
    s->solver.cache = ((const mf_cover *)j->part->geometry->plan)->cache;
  }
  return s;
}

static mf_box cube(int rank, double half) {
  mf_box box = {{0}, {0}};
  for (int a = 0; a < rank; ++a)
    box.lo[a] = -half, box.hi[a] = half;
  return box;
}

static void fit_patches(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  const level_job *j = job;
  const mf_geometry *g = j->part->geometry;
  const mf_ellipsoids *cover = &j->level->cover;
  const int rank = g->frame.rank;
  mf_patch_solver *s = scratch;
  mf_stencil *stencil = &s->solver.stencil;
  const mf_patch_task task = {mf_basis_on_level(j->part, j->number < 0 ? 0 : j->number),
                              j->is_coarsest && j->part->basis.degree > 0, j->channels,
                              cube(rank, cover->support / sqrt(rank))};
  for (int64_t p = begin; p < end && !mf_failed(context); ++p) {
    const mf_ellipsoid *patch = &cover->patches.items[p];
    mf_ellipsoid_load(cover, p, stencil);
    mf_solver_forget(&s->solver);
    s->solver.slot = j->level->first_slot + p;
    stencil->zoom = pow(fabs(mf_determinant(rank, patch->map)), 1.0 / rank);
    stencil->growth = j->is_coarsest ? g->options.tuning.growth : g->options.tuning.ball_growth;
    stencil->use = task.use;
    if (j->is_coarsest) {
      memcpy(stencil->centre, MF_TRIPLE(patch->centre), sizeof stencil->centre);
      stencil->use = mf_stencil_box(stencil, &g->box, &g->box);
    }

    const bool replaced =
        mf_solve_patch(s, &task, j->fits, (mf_patch_place){p, p * cover->capacity});
    if (j->number <= 0 && replaced)
      ++j->counts->replaced;
  }
}

static bool fit_level(mf_context *context, level_job *j) {
  const mf_ellipsoids *cover = &j->level->cover;
  const int64_t count = cover->patches.count;
  j->counts->fitted += j->number <= 0 ? count : 0;
  return mf_patch_fits_create(context, j->part, (mf_patch_place){count, count * cover->capacity},
                              j->number < 0, j->fits) &&
         mf_parallel_for(context, (mf_loop){count, cover->capacity > 128 ? 2 : 16, j,
                                            prepare_solver, fit_patches});
}

typedef struct {
  mf_jet_block block;
  mf_blender *blender;
} evaluator;

static void *prepare_evaluator(mf_context *context, const void *job, mf_arena **arena) {
  const mf_part *part = ((const level_job *)job)->part;
  evaluator *e = mf_arena_take(context, arena, 1, sizeof *e);
  if (e) {
    e->block = mf_jet_block_create(context, arena, BATCH, 0, part->channel_count);
    e->blender = mf_blender_create(context, arena, part, &e->block);
  }
  return e;
}

static void subtract_batch(mf_context *context, void *job, void *scratch, int64_t begin,
                           int64_t end) {
  (void)context;
  const level_job *j = job;
  evaluator *e = scratch;
  const int32_t *sites = j->sites + begin;
  e->block.count = (int)(end - begin);
  for (int a = 0; a < 3; ++a)
    for (int i = 0; i < e->block.count; ++i)
      e->block.x[a][i] = j->level->cover.geometry->tree.x[a][sites[i]];
  mf_blend_levels(e->blender, j->part, j->number + 1, &e->block);
  for (int c = 0; c < j->part->channel_count; ++c)
    for (int i = 0; i < e->block.count; ++i)
      j->channels[c].values[sites[i]] -= mf_jet_row(&e->block, c, 0)[i];
}

/* Lists the sites that a level's patches hold, in order, and counts them. */
static int32_t *list_sites(mf_context *context, const mf_ellipsoids *cover, int64_t *count) {
  const int64_t all = cover->geometry->sites;
  uint64_t *held = mf_allocate_zeroed(context, all / 64 + 1, sizeof *held);
  int32_t *sites = held ? mf_allocate_sparse(context, all, sizeof *sites) : NULL;
  for (int64_t i = 0; sites && i < cover->members.count; ++i)
    held[cover->members.items[i] / 64] |= 1ULL << (unsigned)cover->members.items[i] % 64;
  for (int64_t word = 0; sites && word <= all / 64; ++word)
    for (uint64_t bits = held[word]; bits; bits &= bits - 1)
      sites[(*count)++] = (int32_t)(64 * word + __builtin_ctzll(bits));
  free(held);
  return sites;
}

/* Takes the coarser levels' sum from the values. Those of the finest level are the part's own, and
 * so are copied first. */
static bool subtract_coarser(mf_context *context, level_job *j) {
  int64_t count = 0;
  j->sites = list_sites(context, &j->level->cover, &count);
  for (int c = 0; j->number == 0 && c < j->part->channel_count; ++c) {
    double *copy = j->channels[c].values =
        mf_allocate_sparse(context, j->part->geometry->sites, sizeof *copy);
    for (int64_t i = 0; copy && i < count; ++i)
      copy[j->sites[i]] = j->part->channels[c].values[j->sites[i]];
  }
  mf_parallel_for(context, (mf_loop){count, BATCH, j, prepare_evaluator, subtract_batch});
  free(j->sites);
  return !mf_failed(context);
}

/* Fits a level, after all the coarser ones. `finer` has the values at the next finer level's sites.
 */
static bool fit_from(mf_context *context, level_job j, const mf_channel *finer) {
  const mf_levels *levels = &((const mf_cover *)j.part->geometry->plan)->levels;
  const int count = j.part->channel_count;
  j.level = &levels->levels[j.number], j.is_coarsest = j.number == levels->count - 1;
  j.fits = &((mf_blended_model *)j.part->model)->levels[j.number];
  for (int c = 0; j.number > 0 && c < count; ++c)
    j.channels[c].values = mf_thin_values(context, &j.level->thinning, finer[c].values);
  if (j.number > 0 && j.level->cover.geometry->distribution && !mf_failed(context))
    mf_fetch_halo_values(context, j.level->cover.geometry, j.channels, count);
  level_job coarser = j;
  ++coarser.number;
  if (!mf_failed(context) &&
      (j.is_coarsest || (fit_from(context, coarser, j.channels) && subtract_coarser(context, &j))))
    fit_level(context, &j);
  for (int c = 0; c < count; ++c)
    if (j.channels[c].values != j.part->channels[c].values)
      free(j.channels[c].values);
  return !mf_failed(context);
}

bool mf_fit_levels(mf_context *context, const mf_part *part, mf_patch_counts *counts) {
  const mf_levels *levels = &((const mf_cover *)part->geometry->plan)->levels;
  level_job j = {part, &levels->stretched, -1,
                 .fits = &((mf_blended_model *)part->model)->stretched, counts};
  memcpy(j.channels, part->channels, sizeof j.channels);
  if (levels->stretched.cover.patches.count > 0 && !fit_level(context, &j))
    return false;
  j.number = 0;
  return levels->count == 0 || fit_from(context, j, NULL);
}
