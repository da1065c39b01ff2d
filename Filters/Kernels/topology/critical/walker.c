#include "topology/critical/walker.h"

mf_walker *mf_walker_create(mf_context *context, mf_arena **arena, const mf_persistence *p) {
  mf_walker *w = mf_arena_take(context, arena, 1, sizeof *w);
  if (!w)
    return NULL;
  w->p = p;
  w->star = mf_star_create(context, arena, p->complex);
  if (p->complex->surface)
    w->finder = mf_finder_create(context, arena, &p->complex->surface->scan.cloud, MF_CHART_POINTS);
  if (p->scalar.field)
    w->probe = mf_probe_create(context, arena, &p->scalar);
  return w;
}

void mf_walker_start(mf_walker *w, int32_t vertex) {
  w->chart = mf_chart_at(w->star, w->finder, vertex);
  w->u = (mf_vector){0};
}

static void locate(mf_walker *w, mf_vector x) {
  w->u = mf_chart_coordinates(&w->chart, x);
  w->u.z *= w->p->complex->dimension == 3;
}

void mf_walker_jump(mf_walker *w, int32_t vertex, mf_vector x) {
  mf_walker_start(w, vertex);
  locate(w, x);
}

/* The offset of a vertex from the chart's own. */
static mf_vector offset_of(const mf_walker *w, int32_t vertex) {
  mf_vector u = mf_chart_coordinates(&w->chart, mf_vertex_position(w->p->complex, vertex));
  u.z *= w->p->complex->dimension == 3;
  return u;
}

static void try_neighbors(const mf_walker *w, int32_t vertex, int32_t *best, double *least) {
  mf_star_load_neighbors(w->star, vertex);
  for (int i = 0; i < w->star->count; ++i) {
    const int32_t other = w->star->neighbors[i];
    const double gap = mf_is_present(w->p, other) ? mf_distance(offset_of(w, other), w->u) : *least;
    if (gap < *least)
      *least = gap, *best = other;
  }
}

int32_t mf_walker_nearest(const mf_walker *w) {
  enum { MOST = 32 };
  const bool is_grid = mf_is_grid(w->p->complex);
  int32_t best = w->chart.vertex, ring[MOST];
  double least = mf_norm(w->u);
  for (int32_t from = -1; from != best && least > (is_grid ? 0.5 : 0);) {
    try_neighbors(w, from = best, &best, &least);
    /* Among slivers, no neighbour may be nearer although one of theirs is. */
    const int count = from != best || is_grid || least < 0.7 ? 0
                      : w->star->count < MOST                ? w->star->count
                                                             : MOST;
    memcpy(ring, w->star->neighbors, sizeof *ring * (size_t)count);
    for (int i = 0; i < count; ++i)
      if (mf_is_present(w->p, ring[i]))
        try_neighbors(w, ring[i], &best, &least);
  }
  return best;
}

/* True if u points into one of the cells at the chart's vertex. */
static bool points_inwards(const mf_walker *w) {
  const mf_star *star = w->star;
  const int dimension = w->p->complex->dimension;
  mf_star_load(w->star, w->chart.vertex);
  for (int cell = 0; cell < (dimension == 2 ? star->edge_count : star->triangle_count); ++cell) {
    const int32_t *corners = dimension == 2 ? star->ends + 2 * cell : star->triangles[cell];
    mf_vector sides[3] = {[2] = {0, 0, 1}};
    bool inside = true;
    for (int c = 0; inside && c < dimension; ++c)
      if ((inside = mf_is_present(w->p, star->neighbors[corners[c]])))
        sides[c] = offset_of(w, star->neighbors[corners[c]]);
    for (int c = 0; inside && c < dimension; ++c) {
      const mf_vector normal = mf_cross(sides[(c + 1) % 3], sides[(c + 2) % 3]);
      inside = mf_inner(w->u, normal) / mf_inner(sides[c], normal) > -1e-4;
    }
    if (inside)
      return true;
  }
  return false;
}

bool mf_walker_advance(mf_walker *w, mf_vector step) {
  w->u = mf_plus(w->u, step);
  const int32_t nearest = mf_walker_nearest(w);
  if (nearest != w->chart.vertex && mf_distance(offset_of(w, nearest), w->u) < mf_norm(w->u) - 0.15)
    mf_walker_jump(w, nearest, mf_chart_place(&w->chart, w->u).x);
  return !w->chart.is_rough && mf_norm(w->u) < 3 &&
         (!w->p->on_border[w->chart.vertex] || points_inwards(w));
}

static double probability_of(const mf_walker *w, mf_vector gradient, mf_vector normal) {
  /* A field that has no slope across a surface is seen as a graph over it. */
  const mf_scalar *s = &w->p->scalar;
  const bool is_graph =
      w->p->complex->dimension == 3 || s->field->arrays[s->array].geometry->frame.rank < 3;
  const double lift = (is_graph ? 1 : 1e-6) / w->p->complex->diagonal;
  const double across = is_graph ? 0 : mf_inner(gradient, normal);
  return fmin(1, hypot(across, lift) / hypot(mf_norm(gradient), lift));
}

mf_jet mf_walker_look(const mf_walker *w, mf_vector step) {
  const int dimension = w->p->complex->dimension;
  mf_chart_point r = mf_chart_place(&w->chart, mf_plus(w->u, step));
  r.tangents[2] = mf_times(dimension == 3, r.tangents[2]);
  const mf_probe_value f = mf_probe_at(w->probe, r.x);
  mf_jet jet = {.x = r.x, .value = f.value, .gradient = mf_apply(r.tangents, f.gradient)};
  /* Patane's Eq. 5: the second term holds the second fundamental form. */
  for (int a = 0; a < dimension; ++a)
    jet.hessian[a] = mf_along(mf_apply(r.tangents, mf_apply(f.hessian, r.tangents[a])),
                              mf_inner(f.gradient, w->chart.axes[2]), r.bend[a]);
  mf_vector units[3] = {{0}};
  for (int a = 0; a < dimension; ++a) { /* Gram-Schmidt */
    const mf_vector shadow = mf_apply(units, r.tangents[a]);
    const mf_vector rest = mf_minus(r.tangents[a], mf_combine(units, shadow));
    const mf_vector step_in_u =
        mf_minus((mf_vector){a == 0, a == 1, a == 2}, mf_combine(jet.frame, shadow));
    jet.frame[a] = mf_times(1 / mf_norm(rest), step_in_u);
    units[a] = mf_unit(rest);
  }
  jet.probability = probability_of(w, f.gradient, mf_cross(units[0], units[1]));
  return jet;
}

mf_eigensystem mf_jet_in_space(int dimension, const mf_jet *jet, mf_vector *gradient) {
  mf_vector hessian[3];
  for (int a = 0; a < 3; ++a)
    hessian[a] = mf_apply(jet->frame, mf_apply(jet->hessian, jet->frame[a]));
  const mf_eigensystem system = mf_eigensystem_of(dimension, hessian);
  *gradient = mf_apply(system.vectors, mf_apply(jet->frame, jet->gradient));
  return system;
}
