/* Brings the samples to the ranks that own their sites. */
#include "search/distributed/distribute.h"
#include "field/distributed/halo.h"

static mf_box box_in_tree(const mf_geometry *g, int32_t block) {
  return g->tree.nodes[g->tree.top->roots[block].node].box;
}

bool mf_distribute_tree(mf_context *context, mf_geometry *g) {
  mf_tree points = g->tree;
  g->tree = (mf_tree){0};
  for (int32_t i = 0; i < points.count; ++i)
    g->site[points.source[i]] = 0;
  /* As in one process, coincident samples are found in a first tree and left out of a second. */
  g->distribution->step_count = 0;
  do {
    mf_tree_free(&g->tree);
    mf_redistribution_step *step = &g->distribution->steps[g->distribution->step_count++];
    if (mf_top_tree_build(context, &g->distribution->team, &points, &g->tree) &&
        mf_assign_owners(context, g, &g->tree.nodes[0].box, box_in_tree, &g->tree.top->blocks))
      mf_top_tree_fill(context, &points, step == g->distribution->steps, &g->tree, step);
  } while (!mf_failed(context) && g->distribution->steps[g->distribution->step_count - 1].merges);
  mf_tree_free(&points);
  if (mf_failed(context))
    return false;
  if (g->tree.top->blocks.count == 1) /* so few are looked at as a whole */
    mf_request_block(&g->tree.top->blocks, 0);
  mf_tree_fetch_halo(context, &g->tree);
  return !mf_failed(context);
}

/* A lattice's blocks are runs of this many nodes along its rows. */
static int64_t stretch_of(const mf_geometry *g) { return 32 + g->sites / (1 << 20); }

static int32_t block_at(const mf_geometry *g, int64_t i, int64_t row) {
  return (int32_t)(row * ((g->nodes[0] - 1) / stretch_of(g) + 1) + i / stretch_of(g));
}

static mf_box box_in_lattice(const mf_geometry *g, int32_t block) {
  const int64_t first = g->distribution->lattice.start[block], row = first / g->nodes[0];
  const int64_t node[3] = {first % g->nodes[0], row % g->nodes[1], row / g->nodes[1]};
  mf_box box;
  for (int a = 0; a < 3; ++a)
    box.lo[a] = box.hi[a] = (double)node[a];
  box.hi[0] += mf_block_size(&g->distribution->lattice, block) - 1;
  return box;
}

void mf_request_halo_for_nodes(const mf_geometry *g, const mf_box *box) {
  const mf_box inside = mf_box_clamped(box, &g->box, &g->box);
  for (int64_t k = llround(inside.lo[2]); k <= llround(inside.hi[2]); ++k)
    for (int64_t j = llround(inside.lo[1]); j <= llround(inside.hi[1]); ++j) {
      const int64_t row = k * g->nodes[1] + j;
      for (int32_t p = block_at(g, llround(inside.lo[0]), row);
           p <= block_at(g, llround(inside.hi[0]), row); ++p)
        mf_request_block(&g->distribution->lattice, p);
    }
}

static bool has_each_once(mf_context *context, const mf_decomposition *blocks,
                          const mf_redistribution_step *step) {
  bool *is_taken = mf_allocate_sparse(context, step->room, sizeof *is_taken);
  bool holds = is_taken && step->count == blocks->own_count;
  for (int64_t k = 0; holds && k < blocks->own_count; ++k)
    is_taken[blocks->own[k]] = false;
  for (int64_t i = 0; holds && i < step->count; ++i) {
    holds = !is_taken[step->places[i]];
    is_taken[step->places[i]] = true;
  }
  free(is_taken);
  return mf_team_all(context, blocks->team, holds);
}

bool mf_distribute_lattice(mf_context *context, mf_geometry *g, int64_t count) {
  mf_decomposition *blocks = &g->distribution->lattice;
  const int64_t rows = g->nodes[1] * g->nodes[2];
  if (!mf_decomposition_open(context, &g->distribution->team, block_at(g, 0, rows), blocks))
    return false;
  for (int64_t row = 0; row < rows; ++row)
    for (int64_t i = 0; i < g->nodes[0]; i += stretch_of(g))
      blocks->start[block_at(g, i, row)] = (int32_t)(row * g->nodes[0] + i);
  blocks->start[blocks->count] = (int32_t)g->sites;
  int32_t *owners = mf_allocate(context, count, sizeof *owners);
  mf_redistribution_step *step = &g->distribution->steps[0];
  g->distribution->step_count = 1;
  *step = (mf_redistribution_step){.room = g->sites};
  if (owners && mf_assign_owners(context, g, &g->box, box_in_lattice, blocks) &&
      mf_take_own_blocks(context, blocks)) {
    for (int64_t i = 0; i < count; ++i) {
      const int64_t node = g->site[i];
      owners[i] =
          node < 0 ? -1 : blocks->owner[block_at(g, node % g->nodes[0], node / g->nodes[0])];
    }
    mf_route_open(context, blocks->team, count, owners, NULL, &step->route);
    step->places = mf_route_send(context, &step->route, g->site, sizeof *g->site, sizeof *g->site);
    step->count = step->route.received;
  }
  free(owners);
  if (step->places && has_each_once(context, blocks, step))
    return true;
  mf_redistribution_step_close(step);
  mf_decomposition_close(blocks);
  return false;
}
