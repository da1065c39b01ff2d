/* Brings the samples to the ranks that own their sites. */
#include "field/shared/share.h"
#include "search/shared/crown.h"

static mf_box box_in_tree(const mf_geometry *g, int32_t page) {
  return g->tree.nodes[g->tree.crown->roots[page].node].box;
}

bool mf_share_tree(mf_context *context, mf_geometry *g) {
  mf_tree points = g->tree;
  g->tree = (mf_tree){0};
  for (int32_t i = 0; i < points.count; ++i)
    g->site[points.source[i]] = 0;
  /* As in one process, coincident samples are found in a first tree and left out of a second. */
  g->hop_count = 0;
  do {
    mf_tree_free(&g->tree);
    mf_hop *hop = &g->hops[g->hop_count++];
    if (mf_crown_build(context, &g->share->team, &points, &g->tree) &&
        mf_deal_pages(context, g, &g->tree.nodes[0].box, box_in_tree, &g->tree.crown->pages))
      mf_crown_fill(context, &points, hop == g->hops, &g->tree, hop);
  } while (!mf_failed(context) && g->hops[g->hop_count - 1].merges);
  mf_tree_free(&points);
  if (mf_failed(context))
    return false;
  if (g->tree.crown->pages.count == 1) /* so few are looked at as a whole */
    mf_claim_page(&g->tree.crown->pages, 0);
  mf_tree_fetch(context, &g->tree);
  return !mf_failed(context);
}

/* A lattice's pages are stretches of its rows, of this many nodes. */
static int64_t stretch_of(const mf_geometry *g) { return 32 + g->sites / (1 << 20); }

static int32_t page_at(const mf_geometry *g, int64_t i, int64_t row) {
  return (int32_t)(row * ((g->nodes[0] - 1) / stretch_of(g) + 1) + i / stretch_of(g));
}

static mf_box box_in_lattice(const mf_geometry *g, int32_t page) {
  const int64_t first = g->share->lattice.start[page], row = first / g->nodes[0];
  const int64_t node[3] = {first % g->nodes[0], row % g->nodes[1], row / g->nodes[1]};
  mf_box box;
  for (int a = 0; a < 3; ++a)
    box.lo[a] = box.hi[a] = (double)node[a];
  box.hi[0] += mf_page_size(&g->share->lattice, page) - 1;
  return box;
}

void mf_claim_nodes(const mf_geometry *g, const mf_box *box) {
  const mf_box inside = mf_box_pressed(box, &g->box, &g->box);
  for (int64_t k = llround(inside.lo[2]); k <= llround(inside.hi[2]); ++k)
    for (int64_t j = llround(inside.lo[1]); j <= llround(inside.hi[1]); ++j) {
      const int64_t row = k * g->nodes[1] + j;
      for (int32_t p = page_at(g, llround(inside.lo[0]), row);
           p <= page_at(g, llround(inside.hi[0]), row); ++p)
        mf_claim_page(&g->share->lattice, p);
    }
}

static bool has_each_once(mf_context *context, const mf_pages *pages, const mf_hop *hop) {
  bool *is_taken = mf_allocate_sparse(context, hop->room, sizeof *is_taken);
  bool holds = is_taken && hop->count == pages->own_count;
  for (int64_t k = 0; holds && k < pages->own_count; ++k)
    is_taken[pages->own[k]] = false;
  for (int64_t i = 0; holds && i < hop->count; ++i) {
    holds = !is_taken[hop->places[i]];
    is_taken[hop->places[i]] = true;
  }
  free(is_taken);
  return mf_team_all(context, pages->team, holds);
}

bool mf_share_lattice(mf_context *context, mf_geometry *g, int64_t count) {
  mf_pages *pages = &g->share->lattice;
  const int64_t rows = g->nodes[1] * g->nodes[2];
  if (!mf_pages_open(context, &g->share->team, page_at(g, 0, rows), pages))
    return false;
  for (int64_t row = 0; row < rows; ++row)
    for (int64_t i = 0; i < g->nodes[0]; i += stretch_of(g))
      pages->start[page_at(g, i, row)] = (int32_t)(row * g->nodes[0] + i);
  pages->start[pages->count] = (int32_t)g->sites;
  int32_t *owners = mf_allocate(context, count, sizeof *owners);
  mf_hop *hop = &g->hops[0];
  *hop = (mf_hop){.room = g->sites};
  if (owners && mf_deal_pages(context, g, &g->box, box_in_lattice, pages) &&
      mf_pages_take_own(context, pages)) {
    for (int64_t i = 0; i < count; ++i) {
      const int64_t node = g->site[i];
      owners[i] = node < 0 ? -1 : pages->owner[page_at(g, node % g->nodes[0], node / g->nodes[0])];
    }
    mf_route_open(context, pages->team, count, owners, NULL, &hop->route);
    hop->places = mf_route_send(context, &hop->route, g->site, sizeof *g->site, sizeof *g->site);
    hop->count = hop->route.received;
  }
  free(owners);
  if (hop->places && has_each_once(context, pages, hop))
    return true;
  mf_hop_close(hop);
  mf_pages_close(pages);
  return false;
}
