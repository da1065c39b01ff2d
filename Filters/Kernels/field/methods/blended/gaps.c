#include "field/methods/blended/gaps.h"

#include "base/parallel.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/geometry/sites.h"
#include "field/sampling/probes.h"
#include "field/systems/leverage.h"
#include "search/balls.h"
#include "search/distributed/halo.h"
#include "search/metric_search.h"

/* A rank holds the neighbours of its own sites. */
bool mf_is_nowhere_even(mf_context *context, const mf_geometry *g) {
  enum { TRIED = 128 };
  double round = 0;
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, MF_RADIUS_NEIGHBORS);
  for (int i = 0; i < TRIED && !mf_failed(context); ++i) {
    const int32_t site = mf_spread_site(g, i, TRIED);
    if (!mf_owns_site(g, site))
      continue;
    const mf_query query =
        mf_query_off_ties(MF_TRIPLE(mf_tree_vector(&g->tree, site)), MF_RADIUS_NEIGHBORS, 0);
    MF_DISPATCH(context->isa, mf_find_nearest)(&g->tree, &query, &hits);
    round += mf_roundness(g, hits.index, hits.count) >= g->options.tuning.roundness;
  }
  mf_arena_free(arena);
  return mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, &round, 1) &&
         round < g->options.tuning.even_share * TRIED;
}

static bool holds_a_site(mf_isa isa, const mf_tree *tree, const mf_box *box) {
  int32_t found[1 + MF_PAD];
  return MF_DISPATCH(isa, mf_find_in_box)(tree, box, 0, found) > 0;
}

/* False too while sites of other ranks are missing. */
static bool is_void(mf_isa isa, const mf_geometry *g, const mf_box *cell) {
  double overlap[3], centre[3];
  for (int a = 0; a < 3; ++a)
    overlap[a] = g->options.tuning.overlap[g->frame.rank] * mf_box_side(cell, a);
  mf_patch patch;
  mf_patch_set_support(&patch, cell, &g->box, overlap);
  mf_box_centre_off_ties(cell, centre);
  const mf_balls balls = {.factor = 1};
  return !holds_a_site(isa, &g->tree, &patch.support) &&
         mf_request_halo_for_box(&g->tree, &patch.support) &&
         !mf_find_balls_holding(&g->tree, balls, centre, 0, 1, &(int32_t){0}) &&
         mf_request_halo_for_balls(&g->tree, balls, centre, centre);
}

/* Only a cell whose sibling holds a site counts, since that site's owner is sure to have made it.
 */
bool mf_has_void(mf_context *context, const mf_geometry *g, const mf_cover *cover) {
  bool found = false;
  do
    for (int64_t c = 1; c < cover->cell_count && !found; ++c)
      found = !cover->cells[c].has_sites &&
              holds_a_site(context->isa, &g->tree, &cover->cells[c % 2 ? c + 1 : c - 1].box) &&
              is_void(context->isa, g, &cover->cells[c].box);
  while (mf_fetch_halo(context, g));
  return mf_team_any(context, mf_team_of(g), found);
}

/* The leverage in its cell of a polynomial that a smooth kernel nearly reproduces. */
static double leverage_in(const mf_geometry *g, const mf_patch *patch, mf_stencil *stencil) {
  mf_box cell = patch->support;
  for (int a = 0; a < g->frame.rank; ++a)
    cell.lo[a] += 0.5 / patch->steepness[a], cell.hi[a] -= 0.5 / patch->steepness[a];
  mf_cover_load(g, patch, stencil);
  stencil->use = mf_stencil_box(stencil, &cell, &g->box);
  int degree = g->frame.rank == 2 ? 4 : 3;
  while (degree > 0 && 2 * mf_term_count(g->frame.rank, degree) > patch->count)
    --degree;
  return mf_greatest_leverage(stencil, degree);
}

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const mf_geometry *g = job;
  mf_stencil *stencil = mf_arena_take(context, arena, 1, sizeof *stencil);
  if (stencil)
    mf_stencil_prepare(context, arena, g->frame.rank, ((const mf_cover *)g->plan)->capacity,
                       stencil);
  return stencil;
}

/* Its weight goes on beyond the samples' box. */
static bool is_on_border(const mf_geometry *g, const mf_patch *patch) {
  bool is_open = false;
  for (int a = 0; a < g->frame.rank; ++a)
    is_open |= isinf(mf_box_side(&patch->support, a));
  return is_open;
}

bool mf_is_gappy(mf_context *context, const mf_geometry *g, const mf_cover *cover) {
  enum { TRIED = 256 };
  const int64_t tried = g->trials < TRIED ? g->trials : TRIED;
  mf_arena *arena = NULL;
  mf_stencil *stencil = prepare(context, g, &arena);
  double counts[2] = {0}; /* of the inner boxes, and of the uneven ones among them */
  for (int64_t i = 0; i < tried && !mf_failed(context); ++i) {
    const mf_patch *patch = mf_cloud_trial(cover, i * g->trials / tried);
    if (patch && !is_on_border(g, patch))
      ++counts[0], counts[1] += leverage_in(g, patch, stencil) > g->options.tuning.leverage;
  }
  mf_arena_free(arena);
  return mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, counts, 2) &&
         counts[1] > g->options.tuning.uneven_share * counts[0];
}

/* A stencil beside a cluster takes a few of its sites, and so mistakes its detail for a slope. On a
 * stretched grid the radii are short only across the layers. */
static bool mixes_scales(const mf_geometry *g, const mf_cover *cover, const mf_patch *patch) {
  const int32_t *members = cover->members + (patch - cover->patches) * cover->capacity;
  double least = INFINITY;
  for (int i = 0; i < patch->count; ++i)
    least = mf_lesser(least, g->tree.neighbor_radius[members[i]]);
  return g->options.metric.step_limit == 0 &&
         least * patch->zoom * g->options.tuning.box_spread < 1;
}

static void judge(mf_context *context, void *job, void *stencil, int64_t begin, int64_t end) {
  (void)context;
  const mf_geometry *g = job;
  const mf_cover *cover = g->plan;
  for (mf_patch *patch = cover->patches + begin; patch < cover->patches + end; ++patch)
    patch->is_uneven = patch->interpolated <= g->frame.rank || is_on_border(g, patch) ||
                       mixes_scales(g, cover, patch) ||
                       leverage_in(g, patch, stencil) > g->options.tuning.leverage;
}

bool mf_mark_uneven(mf_context *context, const mf_geometry *g, mf_cover *cover) {
  mf_parallel_for(context, (mf_loop){cover->patch_count, 256, (void *)g, prepare, judge});
  double even = 0;
  for (int32_t t = 0; t < cover->own_trials; ++t)
    even += !cover->patches[cover->trial_patches[t]].is_uneven;
  mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, &even, 1);
  cover->has_even =
      even > g->options.tuning.even_share * (double)g->trials && !mf_fits_one_system(g);
  for (mf_cell *cell = cover->cells + cover->cell_count; cell-- > cover->cells;)
    cell->has_uneven = cell->child ? cover->cells[cell->child].has_uneven ||
                                         cover->cells[cell->child + 1].has_uneven
                                   : (cover->patches[cell->patch].is_uneven |= !cover->has_even);
  return !mf_failed(context);
}

static bool meets(const mf_cover *cover, const mf_cell *cell, const mf_box *box) {
  if (!cell->has_uneven || !cell->child)
    return cell->has_uneven && mf_boxes_meet(&cover->patches[cell->patch].support, box);
  return (box->lo[cell->axis] <= cell->lower_end &&
          meets(cover, &cover->cells[cell->child], box)) ||
         (box->hi[cell->axis] >= cell->upper_start &&
          meets(cover, &cover->cells[cell->child + 1], box));
}

bool mf_meets_uneven(const mf_cover *cover, const mf_box *box) {
  return !cover->has_even || meets(cover, cover->cells, box);
}
