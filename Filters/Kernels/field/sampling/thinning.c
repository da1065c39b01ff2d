#include "field/sampling/thinning.h"

#include "base/containers/quantile.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/sampling/plan.h"
#include "field/sampling/probes.h"
#include "search/groups.h"

typedef struct {
  const mf_tree *tree;
  int largest;
  double widest2;
  mf_thinning *thinning;

  /* While the width of one site's group is sought. */
  int32_t site;
  double width2;
} grouping;

static bool note_width(void *user, const mf_group *group) {
  grouping *g = user;
  bool holds_site = false;
  for (int i = 0; i < group->count; ++i)
    holds_site |= group->points[i] == g->site;
  if (holds_site && group->count > 1)
    g->width2 = mf_box_diagonal2(&group->box);
  return !holds_site || group->count <= g->largest;
}

/* The squared width that three in four groups stay within, if nothing but their count limits them.
 */
static double typical_width2(mf_context *context, const mf_geometry *geometry, grouping g) {
  enum { TRIED = 255 };
  double widths2[TRIED] = {0};
  for (int i = 0; i < TRIED; ++i) {
    g.site = mf_spread_site(geometry, i, TRIED), g.width2 = 0;
    if (!mf_owns_site(geometry, g.site))
      continue;
    const mf_node *node = g.tree->nodes;
    while (node->child)
      node = &g.tree->nodes[node->child + (g.site >= g.tree->nodes[node->child].end)];
    mf_split_into_groups(g.tree, node, note_width, &g);
    widths2[i] = g.width2;
  }
  mf_reduce(context, mf_team_of(geometry), MF_REDUCE_SUM, widths2, TRIED);
  return mf_quantile(widths2, TRIED, 0.75);
}

static bool keep_one(void *user, const mf_group *group) {
  const grouping *g = user;
  if (group->count > g->largest || mf_box_diagonal2(&group->box) > g->widest2)
    return false;
  g->thinning->kept[g->thinning->count++] = mf_central_point(g->tree, group);
  return true;
}

static void thin_node(grouping *g, const mf_node *node) {
  if (node->child > 0) {
    thin_node(g, &g->tree->nodes[node->child]);
    thin_node(g, &g->tree->nodes[node->child + 1]);
  } else if (!node->child && mf_owns_item(mf_tree_decomposition(g->tree), node->begin)) {
    mf_split_into_groups(g->tree, node, keep_one, g);
  }
}

/* Where hardly any sites group, as when each lies twice as far out as the last, every second stays.
 */
static void thin_in_order(const mf_geometry *finer, mf_thinning *t) {
  t->count = 0;
  for (int64_t k = 0; k < mf_own_site_count(finer); ++k) {
    const int32_t site = (int32_t)mf_own_site(finer, k);
    if (site % 2 == 0)
      t->kept[t->count++] = site;
  }
}

/* Returns the count on all ranks. */
static int64_t thin_by(mf_context *context, const mf_geometry *finer, int largest, mf_thinning *t) {
  const double width = finer->options.tuning.thinned_width;
  grouping g = {&finer->tree, largest, .thinning = t};
  g.widest2 = width * width * typical_width2(context, finer, g);
  t->count = 0;
  thin_node(&g, finer->tree.nodes);
  return mf_team_count(context, mf_team_of(finer), t->count, NULL);
}

/* The coarsest level decides the field far from the samples, so it gets as many sites as it may. */
static bool thin_to_coarsest(mf_context *context, const mf_geometry *finer, mf_thinning *t,
                             int64_t *kept) {
  const mf_tuning *tuning = &finer->options.tuning;
  const double most = tuning->coarsest_sites[finer->frame.rank], sites = (double)finer->sites;
  for (int largest = 2; sites > most && largest <= (int)tuning->thinned_group + 2; ++largest)
    if (sites <= largest * most && (double)(*kept = thin_by(context, finer, largest, t)) <= most)
      return true;
  return false;
}

static bool choose_sites(mf_context *context, const mf_geometry *finer, mf_thinning *t) {
  t->kept = mf_allocate_sparse(context, mf_own_site_count(finer), sizeof *t->kept);
  int64_t kept = 0;
  if (t->kept && !thin_to_coarsest(context, finer, t, &kept))
    kept = thin_by(context, finer, (int)finer->options.tuning.thinned_group, t);
  if (t->kept && 4 * kept > 3 * finer->sites)
    thin_in_order(finer, t);
  return !mf_failed(context);
}

bool mf_thin_out(mf_context *context, const mf_geometry *finer, mf_thinning *t) {
  mf_geometry *g = t->geometry = mf_geometry_like(context, finer);
  if (!g || !choose_sites(context, finer, t) || !mf_tree_allocate(context, &g->tree, t->count))
    return false;
  for (int32_t i = 0; i < t->count; ++i) {
    for (int a = 0; a < 3; ++a)
      g->tree.x[a][i] = finer->tree.x[a][t->kept[i]];
    g->tree.source[i] = i;
  }
  g->site = mf_allocate(context, t->count, sizeof *g->site);
  if (!g->site || !mf_index_sites(context, g, t->count))
    return false;
  g->weights = finer->weights ? mf_thin_values(context, t, finer->weights) : NULL;
  return !mf_failed(context);
}

void mf_thinning_free(mf_thinning *t) {
  mf_geometry_destroy(t->geometry);
  free(t->kept);
}

double *mf_thin_values(mf_context *context, const mf_thinning *t, const double *values) {
  double *kept = mf_allocate(context, t->count, sizeof *kept), *coarse = NULL;
  for (int32_t i = 0; kept && i < t->count; ++i)
    kept[i] = values[t->kept[i]];
  mf_move_to_sites(context, t->geometry, (mf_payload){kept, 1, .weights = NULL}, &coarse, NULL);
  free(kept);
  return coarse;
}
