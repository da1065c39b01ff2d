/* Labels, such as ids, have nothing between them. Each position gets that of the nearest sample, or
 * on a mesh that of its cell or of the cell's nearest corner. It runs on any method's geometry. */
#include "base/ties.h"
#include "field/cells/locator.h"
#include "field/geometry/method.h"
#include "field/methods/list.h"
#include "search/neighbors.h"

typedef struct {
  mf_isa isa;
  mf_hits hits;
  mf_locator *locator;
  int32_t *sites;
  const mf_locator *located; /* its own, or that of another part */
} scratch;

static void *prepare_evaluation(mf_context *context, mf_arena **arena, const mf_part *part,
                                const mf_jet_block *like) {
  const mf_geometry *g = part->geometry;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    *s = (scratch){context->isa, mf_hits_create(context, arena, 1),
                   g->method->follows_cells
                       ? mf_locator_create(context, arena, g->elements, (int)like->stride - MF_PAD)
                       : NULL,
                   .sites = mf_arena_take(context, arena, like->stride, sizeof(int32_t))};
  return s;
}

static mf_vector position_of(const mf_jet_block *block, int i) {
  return (mf_vector){block->x[0][i], block->x[1][i], block->x[2][i]};
}

static int32_t nearest_corner(const mf_elements *e, const mf_element *element, const double *values,
                              mf_vector x) {
  int32_t nearest = element->nodes[0];
  double least = INFINITY;
  for (int c = 0; c < mf_shape_at(e, element)->corner_count; ++c) {
    const mf_vector d = mf_minus(mf_corner_at(e, element, c), x);
    if (mf_inner(d, d) * (1 + 1e-9) < least && !isnan(values[element->nodes[c]]))
      least = mf_inner(d, d), nearest = element->nodes[c];
  }
  return nearest;
}

static void find_in_cells(scratch *s, const mf_part *part, const mf_jet_block *block) {
  const mf_elements *e = part->geometry->elements;
  for (int done = 0; !block->located && done < block->count;)
    done = mf_locate(s->locator, block->x, done, block->count);
  const mf_locator *l = s->located = block->located ? block->located : s->locator;
  for (int i = 0; i < block->count; ++i) {
    const mf_element *element =
        &e->list.items[l->home[i] >= 0 ? l->home[i] : e->facets.items[l->facet[i]].element];
    s->sites[i] = e->centres
                      ? element->sample
                      : nearest_corner(e, element, part->channels->values, position_of(block, i));
  }
}

static void find_on_lattice(const scratch *s, const mf_geometry *g, const mf_jet_block *block) {
  const double below_half =
      MF_OFF_TIES_BY(0.5, -0.0000013); /* so that rounding does not decide a midpoint */
  for (int i = 0; i < block->count; ++i) {
    int64_t site = 0;
    for (int a = 2; a >= 0; --a)
      site = site * g->nodes[a] + (int64_t)mf_lesser(mf_greater(block->x[a][i] + below_half, 0),
                                                     (double)g->nodes[a] - 1);
    s->sites[i] = (int32_t)site;
  }
}

static void find_in_tree(scratch *s, const mf_geometry *g, const mf_jet_block *block) {
  for (int i = 0; i < block->count; ++i) {
    const mf_vector x = position_of(block, i);
    mf_query query = mf_query_off_ties(MF_TRIPLE(x), 1, 0);
    if (i > 0)
      query.guess2 =
          MF_BEYOND_ROUNDING * mf_tree_distance2(&g->tree, s->sites[i - 1], query.centre);
    MF_DISPATCH(s->isa, mf_find_nearest)(&g->tree, &query, &s->hits);
    s->sites[i] = s->hits.index[0];
  }
}

static int evaluate(void *memory, const mf_part *part, const mf_jet_block *block) {
  scratch *s = memory;
  if (s->locator)
    find_in_cells(s, part, block);
  else if (part->geometry->is_lattice)
    find_on_lattice(s, part->geometry, block);
  else
    find_in_tree(s, part->geometry, block);
  mf_jet_block_clear(block, part->channel_count, block->count);
  for (int c = 0; c < part->channel_count; ++c)
    for (int i = 0; i < block->count; ++i)
      mf_jet_row(block, c, 0)[i] = part->channels[c].values[s->sites[i]];
  return 0;
}

static const mf_locator *locator_of(const void *memory) {
  return ((const scratch *)memory)->located;
}

static int max_neighbors(const mf_geometry *geometry, mf_basis basis) {
  (void)geometry, (void)basis;
  return 2;
}

const mf_method_table mf_labels = {.prepare_evaluation = prepare_evaluation,
                                   .evaluate = evaluate,
                                   .locator_of = locator_of,
                                   .max_neighbors = max_neighbors};
