#include "field/shared/share.h"

#include "field/field.h"
#include "field/geometry/grid.h"
#include "search/shared/claims.h"
#include "search/shared/crown.h"

mf_share *mf_share_like(mf_context *context, const mf_share *like) {
  mf_share *share = like ? mf_allocate(context, 1, sizeof *share) : NULL;
  if (share)
    *share = (mf_share){like->team, like->resolution, like->wanted, .part = like->part};
  return share;
}

void mf_share_free(mf_share *share) {
  if (share)
    mf_pages_close(&share->lattice);
  free(share);
}

bool mf_share_fetch(mf_context *context, const mf_geometry *g) {
  /* What is fetched changes no result, so the geometry still counts as constant. */
  return g->share && (g->is_lattice ? mf_pages_fetch(context, &g->share->lattice, 0, NULL)
                                    : mf_tree_fetch(context, (mf_tree *)&g->tree));
}

bool mf_share_values(mf_context *context, const mf_geometry *g, const mf_channel *channels,
                     int count) {
  for (int c = 0; c < count; ++c)
    mf_pages_refresh(context, mf_pages_of(g), 1, &channels[c].values);
  return g->weights ? mf_pages_refresh(context, mf_pages_of(g), 1, &g->weights)
                    : !mf_failed(context);
}

bool mf_share_trials(mf_context *context, const mf_geometry *g, mf_basis widest, int64_t count,
                     const int64_t *trials, bool *is_mine) {
  const int wanted = g->method->horizon ? g->method->horizon(g, widest) + 1 : 0;
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, wanted);
  do
    for (int64_t i = 0; i < count && !mf_failed(context); ++i) {
      is_mine[i] = wanted ? mf_owns_item(mf_pages_of(g), mf_trial_holdout(g, trials[i]).site)
                          : g->method->takes_trial(g, trials[i]);
      if (wanted && is_mine[i])
        mf_claim_around(context->isa, &g->tree, mf_hole_of(g, mf_trial_holdout(g, trials[i])),
                        wanted, &hits);
    }
  while (mf_share_fetch(context, g));
  mf_arena_free(arena);
  return !mf_failed(context);
}

bool mf_share_part(mf_context *context, const mf_part *part) {
  const mf_geometry *g = part->geometry;
  if (!g->share)
    return true;
  if (mf_method_of(part)->is_global) {
    for (int32_t page = 0; page < mf_pages_of(g)->count; ++page)
      mf_claim_page(mf_pages_of(g), page);
    mf_share_fetch(context, g);
  } else if (mf_method_of(part)->horizon && !g->is_lattice) {
    const int wanted = mf_method_of(part)->horizon(g, part->basis);
    const mf_box asked =
        mf_box_pressed(&g->share->region, &g->far_field.plain, &g->far_field.clamped);
    mf_arena *arena = NULL;
    mf_hits hits = mf_hits_create(context, &arena, wanted);
    do
      if (!mf_failed(context) && !mf_box_is_empty(&asked))
        mf_claim_neighborhoods(context->isa, &g->tree, &asked, wanted, &hits);
    while (mf_share_fetch(context, g));
    mf_arena_free(arena);
  }
  return mf_share_values(context, g, part->channels, part->channel_count);
}

int mf_options_can_share(const mf_options *options) {
  const mf_method_table *table =
      mf_method_table_of(options ? options->method : MF_METHOD_BLENDED_RBF);
  return table && (table->horizon || table->takes_trial) &&
         !(options && options->coordinate_system != MF_CARTESIAN);
}

int64_t mf_field_held_count(const mf_field *field, int array) {
  const mf_geometry *g = field->arrays[array].geometry;
  const mf_pages *pages = mf_pages_of(g);
  int64_t count = pages ? 0 : g->sites;
  for (int32_t p = 0; pages && p < pages->count; ++p)
    count += pages->held[p] ? mf_page_size(pages, p) : 0;
  return count;
}

static bool check_piece(mf_context *context, const mf_piece *piece) {
  if (!mf_require(
          context,
          piece && piece->count >= 0 && piece->resolution >= 0 &&
              (piece->count == 0 || (piece->grid ? piece->nodes != NULL : piece->points != NULL)),
          MF_INVALID_ARGUMENT, "A piece needs its points, or a grid and its nodes."))
    return false;
  const int64_t nodes = piece->grid ? mf_grid_check(context, piece->grid) : 0;
  for (int64_t i = 0; nodes > 0 && i < piece->count; ++i)
    if (piece->nodes[i] < 0 || piece->nodes[i] >= nodes)
      return mf_fail(context, MF_INVALID_ARGUMENT, "The grid has no node %lld.",
                     (long long)piece->nodes[i]);
  for (int i = 0; piece->region && i < 6; ++i)
    if (!(fabs(piece->region[i]) < 1e150))
      return mf_fail(context, MF_INVALID_DATA,
                     "The field is wanted at a coordinate of %g. Remove that point.",
                     piece->region[i]);
  return !mf_failed(context);
}

mf_status mf_geometry_create_shared(mf_context *context, const mf_options *options,
                                    const mf_team *team, const mf_piece *piece,
                                    mf_geometry **geometry) {
  if (!MF_BEGIN_MAKING(context, geometry) || !mf_check_team(context, team) ||
      !check_piece(context, piece) ||
      !mf_require(context, mf_options_can_share(options), MF_INVALID_ARGUMENT,
                  "This method, or this coordinate system, needs all the samples in one process."))
    return mf_end(context);
  mf_share share = {*team,
                    piece->region       ? 0
                    : piece->resolution ? piece->resolution
                                        : MF_LEAST_RESOLUTION,
                    .wanted = mf_box_empty()};
  for (size_t a = 0; piece->region && a < 3; ++a)
    share.wanted.lo[a] = piece->region[2 * a], share.wanted.hi[a] = piece->region[2 * a + 1];
  mf_positions given = {3, piece->count, .share = &share};
  if (piece->grid)
    given.grid = *piece->grid, given.nodes = piece->count ? piece->nodes : &piece->count;
  else
    given.points = piece->count ? piece->points : share.wanted.lo; /* not null, and not read */
  *geometry = mf_geometry_of(context, options, NULL, given);
  return mf_end(context);
}
