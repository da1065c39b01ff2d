/* The grid, and where the surface cuts it. */
#include "spectral/harmonic/harmonic.h"

#include "base/ties.h"
#include "surface/mesh/rays.h"

/* In cells: the shift of the grid, so that no flat face lies in a plane of nodes. */
static const double OFF_CENTRE = MF_OFF_TIES(0.07);

enum { USUAL_NODES = 1000000, MOST_CELLS = 400, FRAME = MF_MARGIN_CELLS + MF_OUTER_LAYERS };

void mf_free_harmonic_plan(void *memory) {
  mf_harmonic_plan *plan = memory;
  free(plan->constraints.items);
  free(plan->cuts.items);
  free(plan->starts);
  free(plan->order);
  free(plan->is_near);
  free(plan);
}

static double inner_nodes(const mf_box *box, double cell, int axis) {
  return ceil(mf_box_side(box, axis) / cell + 0.37) + 1;
}

static bool lay_out(mf_context *context, const mf_box *box, int resolution,
                    mf_harmonic_plan *plan) {
  const double longest = mf_box_longest_side(box);
  double total = 0;
  for (int cells = resolution ? resolution : 32;; ++cells) {
    plan->cell = longest / cells, total = 1;
    for (int a = 0; a < 3; ++a)
      total *= inner_nodes(box, plan->cell, a) + 2 * FRAME;
    if (resolution || cells == MOST_CELLS || total > USUAL_NODES)
      break;
  }
  for (int a = 0; a < 3; ++a) {
    plan->nodes[a] = (int32_t)inner_nodes(box, plan->cell, a) + 2 * FRAME;
    plan->origin[a] =
        mf_box_middle(box, a) - (0.5 * (plan->nodes[a] - 1) + OFF_CENTRE) * plan->cell;
  }
  return mf_fits_machine(context, 100 * total, "The harmonic extension at this resolution");
}

static mf_vector place_of(const mf_harmonic_plan *plan, const double u[3]) {
  return mf_times(1 / plan->cell, mf_minus(mf_vector_of(u), mf_vector_of(plan->origin)));
}

typedef struct {
  const mf_laplacian *l;
  const mf_geometry *g;
  mf_harmonic_plan *plan;
  mf_cells triangles; /* on the geometry's sites */
  mf_ray_hits hits;
} cutter;

static int by_depth(const void *a, const void *b) {
  const mf_ray_hit *p = a, *q = b;
  return p->depth != q->depth ? (p->depth > q->depth) - (p->depth < q->depth)
                              : p->triangle - q->triangle;
}

static void add_constraint(mf_context *context, const cutter *c, const mf_ray_hit *hit, int axis,
                           double u[3]) {
  const int32_t *corners = mf_corners_of(&c->triangles, hit->triangle);
  u[axis] = hit->depth;
  /* A surface cuts one and a half edges for each cell of its area. */
  (void)MF_PUSH(context, c->plan->constraints,
                (mf_dirichlet_point){place_of(c->plan, u),
                                     1 / 1.5,
                                     {corners[0], corners[1], corners[2]},
                                     {hit->weights[0], hit->weights[1], hit->weights[2]}});
}

/* Each end of an edge sees only the first surface in its way. */
static void cut_line(mf_context *context, const cutter *c, int axis, int32_t first, double u[3]) {
  mf_harmonic_plan *plan = c->plan;
  const int32_t stride = axis == 0   ? 1
                         : axis == 1 ? plan->nodes[0]
                                     : plan->nodes[0] * plan->nodes[1];
  const mf_ray_hit *hits = c->hits.items;
  qsort(c->hits.items, (size_t)c->hits.count, sizeof *hits, by_depth);
  for (int64_t begin = 0, end = 0; begin < c->hits.count && !mf_failed(context); begin = end) {
    const double lower = floor((hits[begin].depth - plan->origin[axis]) / plan->cell);
    while (end < c->hits.count &&
           floor((hits[end].depth - plan->origin[axis]) / plan->cell) == lower)
      ++end;
    for (int is_backward = 0; is_backward < 2; ++is_backward) {
      const mf_ray_hit *hit = &hits[is_backward ? end - 1 : begin];
      if (!is_backward || hit->depth - hits[begin].depth > 0.05 * plan->cell)
        add_constraint(context, c, hit, axis, u);
      const double share =
          fabs((hit->depth - plan->origin[axis]) / plan->cell - lower - is_backward);
      (void)MF_PUSH(context, plan->cuts,
                    (mf_cut){first + ((int32_t)lower + is_backward) * stride,
                             (int32_t)plan->constraints.count - 1, axis, is_backward,
                             fmax(share, 1e-3)});
    }
  }
}

static void cut_edges(mf_context *context, cutter *c, int axis) {
  const mf_harmonic_plan *plan = c->plan;
  const int a = (axis + 1) % 3, b = (axis + 2) % 3;
  mf_rays rays;
  int32_t node[3] = {0};
  mf_rays_create(context, &c->g->tree, &c->triangles, axis, &rays);
  for (; node[b] < plan->nodes[b] &&
         mf_progress(context, (axis + (double)node[b] / plan->nodes[b]) / 3);
       ++node[b])
    for (node[a] = 0; node[a] < plan->nodes[a]; ++node[a]) {
      double u[3];
      for (int k = 0; k < 3; ++k)
        u[k] = plan->origin[k] + node[k] * plan->cell;
      if (mf_rays_intersect(context, &rays, u[a], u[b], &c->hits) && c->hits.count > 0)
        cut_line(context, c, axis, (node[2] * plan->nodes[1] + node[1]) * plan->nodes[0] + node[0],
                 u);
    }
  mf_rays_free(&rays);
}

static void constrain_sites(mf_context *context, const cutter *c) {
  const double cell = c->plan->cell / (c->g->frame.unit * c->l->cloud.size);
  for (int32_t i = 0; i < mf_size_of(c->l) && !mf_failed(context); ++i) {
    const int32_t site = c->g->site[i];
    double u[3];
    mf_tree_point(&c->g->tree, site, u);
    (void)MF_PUSH(context, c->plan->constraints,
                  (mf_dirichlet_point){place_of(c->plan, u),
                                       fmax(1e-3, fmin(1, c->l->areas[i] / (cell * cell))),
                                       {site, site, site},
                                       {1, 0, 0}});
  }
}

static int32_t cell_of(const mf_harmonic_plan *plan, mf_vector place) {
  return ((int32_t)place.z * plan->nodes[1] + (int32_t)place.y) * plan->nodes[0] + (int32_t)place.x;
}

static bool sort_constraints(mf_context *context, mf_harmonic_plan *plan) {
  const int32_t total = mf_node_count(plan->nodes), *n = plan->nodes;
  plan->starts = mf_allocate_zeroed(context, total + 1, sizeof(int32_t));
  plan->order = mf_allocate(context, plan->constraints.count, sizeof(int32_t));
  plan->is_near = mf_allocate_zeroed(context, total, sizeof(bool));
  if (mf_failed(context))
    return false;
  for (int64_t i = 0; i < plan->constraints.count; ++i) {
    const int32_t cell = cell_of(plan, plan->constraints.items[i].place);
    for (int k = 0; plan->starts[cell] == 0 && k < 25; ++k)
      memset(plan->is_near + cell + ((k / 5 - 2) * n[1] + k % 5 - 2) * n[0] - 2, true, 5);
    ++plan->starts[cell];
  }
  for (int32_t cell = 1; cell <= total; ++cell)
    plan->starts[cell] += plan->starts[cell - 1];
  for (int32_t i = (int32_t)plan->constraints.count - 1; i >= 0; --i)
    plan->order[--plan->starts[cell_of(plan, plan->constraints.items[i].place)]] = i;
  return true;
}

bool mf_plan_harmonic(mf_context *context, const mf_laplacian *l, int resolution, mf_geometry *g) {
  cutter c = {l,
              g,
              g->plan = mf_allocate_zeroed(context, 1, sizeof(mf_harmonic_plan)),
              {.size = 3, .count = l->triangles.count},
              {0}};
  if (!c.plan || !lay_out(context, &g->box, resolution, c.plan))
    return false;
  c.triangles.corners = mf_allocate(context, 3 * l->triangles.count, sizeof(int32_t));
  for (int64_t i = 0; c.triangles.corners && i < 3 * l->triangles.count; ++i)
    c.triangles.corners[i] = g->site[l->triangles.corners[i]];
  constrain_sites(context, &c);
  for (int axis = 0; axis < 3 && !mf_failed(context); ++axis)
    cut_edges(context, &c, axis);
  mf_cells_free(&c.triangles);
  free(c.hits.items);
  return !mf_failed(context) && sort_constraints(context, c.plan);
}
