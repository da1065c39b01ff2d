#include "field/sampling/plan.h"

#include "field/distributed/halo.h"
#include "field/sampling/footprint.h"
#include "field/sampling/gap.h"
#include "field/sampling/holdouts.h"

bool mf_index_sites(mf_context *context, mf_geometry *g, int64_t count) {
  const int32_t listed = g->tree.count;
  if (g->distribution ? !mf_distribute_tree(context, g)
                      : !mf_tree_build_merged(context, &g->tree, g->site))
    return false;
  g->sites = g->tree.count;
  g->listed = count, g->merges = g->sites < listed;
  return true;
}

bool mf_index_sites_with_radii(mf_context *context, mf_geometry *g, int64_t count) {
  const mf_span whole = context->span;
  mf_enter_span(context, whole, 0, 0.3);
  if (!mf_index_sites(context, g, count))
    return false;
  mf_enter_span(context, whole, 0.3, 1);
  return mf_measure_neighbor_radii(context, &g->tree);
}

bool mf_plan_geometry(mf_context *context, mf_geometry *g, const mf_geometry *source) {
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0);
  const bool is_surveyed = g->is_lattice || g->method->follows_cells ||
                           (mf_find_remote_sites(context, g) && mf_measure_gap(context, g) &&
                            mf_draw_holdouts(context, g, source));
  context->span = span;
  return is_surveyed && g->method->plan(context, g);
}
