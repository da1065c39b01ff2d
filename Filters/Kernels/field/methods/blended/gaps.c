#include "field/methods/blended/gaps.h"

#include "base/parallel.h"
#include "field/geometry/probes.h"
#include "field/geometry/sites.h"
#include "field/shared/share.h"
#include "search/metric_search.h"
#include "search/shared/claims.h"

/* A rank holds the neighbours of its own sites. */
bool mf_is_nowhere_even(mf_context *context, const mf_geometry *g) {
  enum { TRIED = 128 };
  double round = 0;
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, MF_REACH_NEIGHBORS);
  for (int i = 0; i < TRIED && !mf_failed(context); ++i) {
    const int32_t site = mf_spread_site(g, i, TRIED);
    if (!mf_owns_item(mf_pages_of(g), site))
      continue;
    const mf_query query =
        mf_query_untied(MF_TRIPLE(mf_tree_vector(&g->tree, site)), MF_REACH_NEIGHBORS, 0);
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
  mf_box_untied_centre(cell, centre);
  const mf_balls balls = {.factor = 1};
  return !holds_a_site(isa, &g->tree, &patch.support) && mf_claim_box(&g->tree, &patch.support) &&
         !mf_find_reaching(&g->tree, balls, centre, 0, 1, &(int32_t){0}) &&
         mf_claim_reaching(&g->tree, balls, centre, centre);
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
  while (mf_share_fetch(context, g));
  return mf_team_any(context, mf_team_of(g), found);
}

/* How many sites the largest empty ball about a point of the cell would hold, if they lay there
 * as densely as they do around each other. */
static double missing_sites(const mf_geometry *g, const mf_patch *patch, const int32_t *members) {
  mf_box cell = patch->support;
  for (int a = 0; a < g->frame.rank; ++a)
    cell.lo[a] += 0.5 / patch->steepness[a], cell.hi[a] -= 0.5 / patch->steepness[a];
  const mf_box use = mf_box_pressed(&cell, &g->box, &g->box);
  double probes[3][MF_PROBES], nearest2[MF_PROBES], emptiest2 = 0;
  for (int a = 0; a < 3; ++a)
    mf_list_probes(&use, a, probes[a]);
  for (int k = 0; k < MF_PROBES; ++k)
    nearest2[k] = INFINITY;
  for (int i = 0; i < patch->count; ++i) {
    const mf_vector x = mf_tree_vector(&g->tree, members[i]);
    for (int k = 0; k < MF_PROBES; ++k) {
      const mf_vector d = {probes[0][k] - x.x, probes[1][k] - x.y, probes[2][k] - x.z};
      nearest2[k] = mf_lesser(nearest2[k], mf_inner(d, d));
    }
  }
  for (int k = 0; k < MF_PROBES; ++k)
    emptiest2 = mf_greater(emptiest2, nearest2[k]);
  double radius = 0;
  for (int i = 0; i < patch->honoured; ++i)
    radius += g->tree.reach[members[i]] / patch->honoured;
  return MF_REACH_NEIGHBORS * pow(sqrt(emptiest2) / radius, g->frame.rank);
}

static const int32_t *members_of(const mf_cover *cover, const mf_patch *patch) {
  return cover->members + (patch - cover->patches) * cover->capacity;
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
  double gappy = 0;
  for (int64_t i = 0; i < tried; ++i) {
    const mf_patch *patch = mf_cloud_trial(cover, i * g->trials / tried);
    gappy +=
        patch && missing_sites(g, patch, members_of(cover, patch)) > g->options.tuning.empty_count;
  }
  return mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, &gappy, 1) &&
         gappy > g->options.tuning.uneven_share * (double)tried;
}

static void judge(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const mf_geometry *g = job;
  const mf_cover *cover = g->plan;
  const mf_tuning *tuning = &g->options.tuning;
  for (mf_patch *patch = cover->patches + begin; patch < cover->patches + end; ++patch)
    patch->is_uneven =
        patch->honoured <= g->frame.rank || is_on_border(g, patch) ||
        mf_roundness(g, members_of(cover, patch), patch->honoured) < tuning->roundness ||
        missing_sites(g, patch, members_of(cover, patch)) > tuning->empty_count;
}

bool mf_mark_uneven(mf_context *context, const mf_geometry *g, mf_cover *cover) {
  mf_parallel_for(context, (mf_loop){cover->patch_count, 256, (void *)g, NULL, judge});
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
