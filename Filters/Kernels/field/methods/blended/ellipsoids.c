/* A small group of sites gets a patch if they lie well inside the ball that holds their nearest
 * neighbours. Otherwise it is halved. */
#include "field/methods/blended/ellipsoids.h"

#include "base/parallel.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/sampling/local_metric.h"
#include "search/distributed/halo.h"
#include "search/groups.h"

/* The direction in which a centre is moved off the rows of a grid. */
static const double OFF_ROWS[3] = {0.131, 0.073, 0.229};

enum { NODES_IN_RUN = 32 };

/* The searches break ties by far less than this share of a distance. */
static const double RIM_MARGIN = 1e-4;
/* As a share of a group's width, or of the distance to the nearest site. */
static const double OFF_CENTRE = 0.01;

typedef MF_LIST(int32_t) node_list;

/* The patches of a run of nodes. It is made again if it has missed sites of other ranks. */
typedef struct {
  mf_ellipsoids found;
  bool is_complete;
} run;

typedef struct {
  mf_ellipsoids *all;
  mf_demand demand;
  bool is_stretched;
  int largest; /* group */
  node_list nodes;
  run *runs;
} covering;

typedef struct {
  mf_context *context;
  const covering *covering;
  run *run;
  mf_hits hits;
  double guess2;
  mf_metric_search search;
} worker;

static mf_box box_around(int rank, mf_vector centre, mf_matrix map, double radius) {
  const mf_matrix inverse = mf_inverse(map);
  mf_box box = {{0}, {0}};
  for (int a = 0; a < 3 && a < rank; ++a) {
    const double half = radius * mf_norm(mf_vector_of(inverse.at[a]));
    box.lo[a] = MF_TRIPLE(centre)[a] - half, box.hi[a] = MF_TRIPLE(centre)[a] + half;
  }
  return box;
}

/* False if the group is too wide for the patch. */
static bool add_patch(worker *w, const mf_group *group, mf_ellipsoid patch,
                      const int32_t *members) {
  const mf_ellipsoids *all = w->covering->all;
  const mf_geometry *g = all->geometry;
  const double core = g->options.tuning.core * all->support;
  for (int i = 0; i < group->count; ++i)
    if (mf_norm(mf_map(&patch.map,
                       mf_minus(mf_tree_vector(&g->tree, group->points[i]), patch.centre))) > core)
      return false;
  patch.box = box_around(g->frame.rank, patch.centre, patch.map, all->support);
  mf_ellipsoids *found = &w->run->found;
  const mf_demand demand = w->covering->demand;
  if (demand.meets(demand.user, &patch.box) && MF_PUSH(w->context, found->patches, patch) &&
      MF_RESIZE(w->context, found->members, found->patches.count * all->capacity))
    memcpy(found->members.items + found->members.count - all->capacity, members,
           sizeof *members * (size_t)patch.count);
  return true;
}

static double step_from(worker *w, int32_t site) {
  const mf_tree *tree = &w->covering->all->geometry->tree;
  const mf_query query = mf_query_nearest(MF_TRIPLE(mf_tree_vector(tree, site)), 2, w->guess2);
  const double step2 = MF_DISPATCH(w->context->isa, mf_find_nearest)(tree, &query, &w->hits);
  w->run->is_complete &= mf_request_halo_for_nearest(tree, &query, &w->hits, step2);
  return sqrt(step2);
}

static bool take_ball(void *user, const mf_group *group) {
  worker *w = user;
  const mf_geometry *g = w->covering->all->geometry;
  double centre[3];
  mf_box_centre_off_ties(&group->box, centre);
  /* Off the rows of a grid, whose sites would tie. */
  const double shift = OFF_CENTRE * (group->count == 1 ? step_from(w, group->points[0])
                                                       : sqrt(mf_box_diagonal2(&group->box)));
  for (int a = 0; a < 3 && a < g->frame.rank; ++a)
    centre[a] += shift * OFF_ROWS[a];
  mf_query query = mf_query_nearest(centre, w->covering->all->capacity, 1.3 * w->guess2);
  memcpy(query.weight, mf_query_off_ties(centre, 0, 0).weight, sizeof query.weight);

  w->guess2 = MF_DISPATCH(w->context->isa, mf_find_nearest)(&g->tree, &query, &w->hits);
  w->run->is_complete &= mf_request_halo_for_nearest(&g->tree, &query, &w->hits, w->guess2);
  const mf_matrix map = mf_scaled(g->frame.rank, 1 / sqrt(w->guess2), mf_identity());
  return !w->run->is_complete ||
         add_patch(w, group, (mf_ellipsoid){mf_vector_of(centre), map, .count = w->hits.count},
                   w->hits.index);
}

static bool take_stretched(void *user, const mf_group *group) {
  worker *w = user;
  const mf_geometry *g = w->covering->all->geometry;
  const int32_t site = mf_central_point(&g->tree, group);
  const mf_local_metric local =
      mf_local_metric_at(g, site, g->options.metric.step_limit, &w->search);
  w->run->is_complete &= local.is_complete;
  if (!w->run->is_complete || !local.is_stretched)
    return true;
  const mf_metric_query query = {mf_tree_vector(&g->tree, site), local.map,
                                 .wanted = w->covering->all->capacity};
  w->run->is_complete &= mf_search_in_metric(&g->tree, &query, &w->search);
  if (!w->run->is_complete)
    return true;
  const double radius = w->search.distance[w->search.count - 1];
  const mf_matrix map = mf_scaled(g->frame.rank, 1 / radius, local.map);
  return add_patch(w, group, (mf_ellipsoid){query.centre, map, .count = w->search.count},
                   w->search.index);
}

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  worker *w = mf_arena_take(context, arena, 1, sizeof *w);
  if (w) {
    w->context = context, w->covering = job;
    w->hits = mf_hits_create(context, arena, w->covering->all->capacity);
  }
  return w;
}

static void cover_nodes(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  const covering *c = job;
  const mf_tree *tree = &c->all->geometry->tree;
  worker *w = scratch;
  w->run = &c->runs[begin / NODES_IN_RUN];
  if (w->run->is_complete)
    return;
  w->run->found.patches.count = w->run->found.members.count = 0;
  w->run->is_complete = true, w->guess2 = 0;
  for (int64_t i = begin; i < end && !mf_failed(context); ++i)
    mf_split_into_groups(tree, &tree->nodes[c->nodes.items[i]],
                         c->is_stretched ? take_stretched : take_ball, w);
}

/* Lists the small nodes whose patches may meet the demand. No ball is wider than the last node on
 * the way down that has enough sites to fill it. A stretched patch is at most a few steps long. */
static void list_nodes(mf_context *context, covering *c, int32_t index, double widest) {
  const mf_geometry *g = c->all->geometry;
  const mf_node *node = &g->tree.nodes[index];
  const int32_t count = node->end - node->begin;
  widest =
      count >= c->all->capacity && !c->is_stretched ? sqrt(mf_box_diagonal2(&node->box)) : widest;
  mf_box box = node->box;
  for (int a = 0; a < 3; ++a)
    box.lo[a] -= widest, box.hi[a] += widest;
  if (!c->demand.meets(c->demand.user, &box))
    return;
  if (node->child == MF_ABSENT) {
    mf_request_block(mf_decomposition_of(g), g->tree.top->block_at[index]);
  } else if (count <= c->largest || !node->child) {
    (void)MF_PUSH(context, c->nodes, index);
  } else {
    list_nodes(context, c, node->child, widest);
    list_nodes(context, c, node->child + 1, widest);
  }
}

static mf_box fill_boxes(mf_ellipsoids *e, int64_t index, int64_t begin, int64_t end) {
  if (end - begin == 1)
    return e->boxes[index] = e->patches.items[begin].box;
  mf_box box = fill_boxes(e, 2 * index + 1, begin, (begin + end) / 2);
  const mf_box upper = fill_boxes(e, 2 * index + 2, (begin + end) / 2, end);
  mf_box_join(&box, &upper);
  return e->boxes[index] = box;
}

static void join_runs(mf_context *context, const covering *c, int64_t runs) {
  mf_ellipsoids *e = c->all;
  int64_t total = 0;
  for (int64_t r = 0; r < runs; ++r)
    total += c->runs[r].found.patches.count;
  int64_t leaves = 1;
  while (leaves < total)
    leaves *= 2;
  e->boxes = mf_allocate(context, 2 * leaves, sizeof *e->boxes);
  if (!e->boxes || !MF_RESERVE(context, e->patches, total) ||
      !MF_RESIZE(context, e->members, total * e->capacity))
    return;
  for (const run *r = c->runs; r < c->runs + runs; e->patches.count += r++->found.patches.count)
    if (r->found.patches.count > 0) {
      memcpy(e->patches.items + e->patches.count, r->found.patches.items,
             sizeof(mf_ellipsoid) * (size_t)r->found.patches.count);
      memcpy(e->members.items + e->patches.count * e->capacity, r->found.members.items,
             sizeof(int32_t) * (size_t)r->found.members.count);
    }
  if (total > 0)
    fill_boxes(e, 0, 0, total);
}

static bool cover(mf_context *context, covering c) {
  const mf_geometry *g = c.all->geometry;
  c.all->full_weight = g->options.tuning.full_weight;
  do {
    c.nodes.count = 0;
    list_nodes(context, &c, 0, INFINITY);
  } while (mf_fetch_halo(context, g));
  const int64_t runs = (c.nodes.count + NODES_IN_RUN - 1) / NODES_IN_RUN;
  c.runs = mf_allocate_zeroed(context, runs, sizeof *c.runs);
  do
    mf_parallel_for(context, (mf_loop){c.nodes.count, NODES_IN_RUN, &c, prepare, cover_nodes});
  while (mf_fetch_halo(context, g));
  if (!mf_failed(context))
    join_runs(context, &c, runs);
  for (int64_t r = 0; c.runs && r < runs; ++r)
    mf_ellipsoids_free(&c.runs[r].found);
  free(c.runs), free(c.nodes.items);
  return !mf_failed(context);
}

bool mf_cover_with_balls(mf_context *context, const mf_geometry *g, int neighbors, mf_demand demand,
                         mf_ellipsoids *e) {
  *e = (mf_ellipsoids){g, neighbors, .support = 1 - RIM_MARGIN};
  return cover(context, (covering){e, demand, .largest = neighbors / 2});
}

bool mf_cover_stretched(mf_context *context, const mf_geometry *g, mf_demand demand,
                        mf_ellipsoids *e) {
  const mf_tuning *tuning = &g->options.tuning;
  *e = (mf_ellipsoids){g, (int)tuning->stretched_neighbors[g->frame.rank],
                       .support = tuning->stretched_support};
  return cover(context, (covering){e, demand, true, .largest = 1});
}

bool mf_cover_whole(mf_context *context, const mf_geometry *g, mf_ellipsoids *e) {
  *e = (mf_ellipsoids){g, (int)g->sites, .support = INFINITY};
  const mf_box *box = &g->tree.nodes[0].box;
  double centre[3];
  mf_box_centre_off_ties(box, centre);
  const mf_ellipsoid patch = {
      mf_vector_of(centre),
      mf_scaled(g->frame.rank, 1.98 / sqrt(mf_box_diagonal2(box)), mf_identity()), g->box,
      e->capacity};
  if (!MF_PUSH(context, e->patches, patch) || !MF_RESIZE(context, e->members, e->capacity))
    return false;
  for (int32_t site = 0; site < e->capacity; ++site)
    e->members.items[site] = site;
  return true;
}

void mf_ellipsoids_free(mf_ellipsoids *e) {
  free(e->patches.items);
  free(e->members.items);
  free(e->boxes);
}

static bool meet(const mf_ellipsoids *e, const mf_box *box, int64_t index, int64_t count) {
  return count > 0 && mf_boxes_meet(&e->boxes[index], box) &&
         (count == 1 || meet(e, box, 2 * index + 1, count / 2) ||
          meet(e, box, 2 * index + 2, count - count / 2));
}

bool mf_ellipsoids_meet(const mf_ellipsoids *e, const mf_box *box) {
  return meet(e, box, 0, e->patches.count);
}

void mf_ellipsoid_load(const mf_ellipsoids *e, int64_t patch, mf_stencil *stencil) {
  const mf_ellipsoid *p = &e->patches.items[patch];
  const mf_tree *tree = &e->geometry->tree;
  stencil->count = stencil->centres = stencil->interpolated = p->count;
  stencil->zoom = 1;
  for (int i = 0; i < p->count; ++i) {
    const int32_t site = stencil->site[i] = e->members.items[patch * e->capacity + i];
    const mf_vector x = mf_map(&p->map, mf_minus(mf_tree_vector(tree, site), p->centre));
    stencil->x[0][i] = x.x, stencil->x[1][i] = x.y, stencil->x[2][i] = x.z;
  }
}
