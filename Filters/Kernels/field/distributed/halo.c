#include "field/distributed/halo.h"

#include "field/geometry/ranks.h"
#include "search/distributed/distribute.h"
#include "search/distributed/halo.h"

bool mf_fetch_halo(mf_context *context, const mf_geometry *g) {
  /* What is fetched changes no result, so the geometry still counts as constant. */
  return g->distribution &&
         (g->is_lattice ? mf_fetch_blocks(context, &g->distribution->lattice, 0, NULL)
                        : mf_tree_fetch_halo(context, (mf_tree *)&g->tree));
}

bool mf_fetch_halo_values(mf_context *context, const mf_geometry *g, const mf_channel *channels,
                          int count) {
  for (int c = 0; c < count; ++c)
    mf_refresh_blocks(context, mf_decomposition_of(g), 1, &channels[c].values);
  return g->weights ? mf_refresh_blocks(context, mf_decomposition_of(g), 1, &g->weights)
                    : !mf_failed(context);
}

bool mf_assign_trials(mf_context *context, const mf_geometry *g, mf_basis widest, int64_t count,
                      const int64_t *trials, bool *is_mine) {
  const int wanted = g->method->max_neighbors ? g->method->max_neighbors(g, widest) + 1 : 0;
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, wanted);
  do
    for (int64_t i = 0; i < count && !mf_failed(context); ++i) {
      is_mine[i] = wanted ? mf_owns_site(g, mf_trial_holdout(g, trials[i]).site)
                          : g->method->takes_trial(g, trials[i]);
      if (wanted && is_mine[i])
        mf_request_halo_around(context->isa, &g->tree,
                               mf_hole_of(g, mf_trial_holdout(g, trials[i])), wanted, &hits);
    }
  while (mf_fetch_halo(context, g));
  mf_arena_free(arena);
  return !mf_failed(context);
}

bool mf_fetch_part_halo(mf_context *context, const mf_method_table *method, const mf_part *part) {
  const mf_geometry *g = part->geometry;
  if (!g->distribution)
    return true;
  if (method->is_global) {
    for (int32_t block = 0; block < mf_decomposition_of(g)->count; ++block)
      mf_request_block(mf_decomposition_of(g), block);
    mf_fetch_halo(context, g);
  } else if (method->max_neighbors && !g->is_lattice) {
    const int wanted = method->max_neighbors(g, part->basis);
    const mf_box asked =
        mf_box_clamped(&g->distribution->region, &g->far_field.plain, &g->far_field.clamped);
    mf_arena *arena = NULL;
    mf_hits hits = mf_hits_create(context, &arena, wanted);
    do
      if (!mf_failed(context) && !mf_box_is_empty(&asked))
        mf_request_halo_for_region(context->isa, &g->tree, &asked, wanted, &hits);
    while (mf_fetch_halo(context, g));
    mf_arena_free(arena);
  }
  return mf_fetch_halo_values(context, g, part->channels, part->channel_count);
}
