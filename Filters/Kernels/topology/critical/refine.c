/* From critical vertices to the critical points of the field. */
#include "topology/critical/selection.h"
#include "topology/critical/walker.h"

#include "base/parallel.h"

#include <string.h>

/* In cells. A border has its own extrema, and only those that are just inside are refined. */
static const double MAX_MOVE = 10, MAX_MOVE_FROM_BORDER = 1.5, SAME_PLACE = 0.1;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  return mf_walker_create(context, arena, ((const mf_selection *)job)->p);
}

static void describe(const mf_walker *w, const mf_jet *jet, mf_critical_point *point) {
  const int dimension = w->p->complex->dimension;
  mf_vector gradient;
  const mf_eigensystem system = mf_jet_in_space(dimension, jet, &gradient);
  for (int a = 0; a < dimension; ++a)
    point->eigenvalues[a] = w->p->range * system.values[a];
  point->gradient = w->p->range * mf_norm(gradient);
  point->probability = jet->probability;
}

static void stay(mf_walker *w, mf_candidate *c) {
  mf_walker_start(w, c->vertex);
  const mf_jet jet = mf_walker_look(w, (mf_vector){0});
  describe(w, &jet, &c->point);
  memcpy(c->point.position, &w->chart.origin, sizeof c->point.position);
  c->point.value = w->p->values[c->vertex];
  c->point.is_on_boundary = w->p->on_border[c->vertex];
  c->point.is_refined = c->has_moved = false;
  c->nearest = c->vertex;
}

/* How much the function changes within one cell of a vertex. */
static double variation_at(const mf_walker *w, int32_t vertex) {
  double most = 0;
  mf_star_load_neighbors(w->star, vertex);
  for (int i = 0; i < w->star->count; ++i)
    if (mf_is_present(w->p, w->star->neighbors[i]))
      most = fmax(most, fabs(w->p->values[w->star->neighbors[i]] - w->p->values[vertex]));
  return most;
}

/* True if the Hessian vanishes in two directions, next to what it is one cell away. */
static bool is_flat(const mf_walker *w, const mf_jet *jet) {
  const int dimension = w->p->complex->dimension;
  const mf_eigensystem system = mf_eigensystem_of(dimension, jet->hessian);
  int flat = 0;
  for (int a = 0; a < dimension; ++a) {
    const mf_vector v = system.vectors[a];
    const mf_jet beside = mf_walker_look(w, v);
    flat += fabs(system.values[a]) <
            0.01 * mf_distance(mf_apply(beside.hessian, v), mf_apply(jet->hessian, v));
  }
  return flat >= 2;
}

static bool move(mf_walker *w, mf_candidate *c) {
  const mf_persistence *p = w->p;
  const int dimension = p->complex->dimension;
  const bool is_saddle = c->index > 0 && c->index < dimension;
  const double variation = variation_at(w, c->vertex);
  mf_walker_start(w, c->vertex);
  if (w->chart.is_rough || variation <= mf_floor_at(p, p->values[c->vertex]))
    return false;
  mf_jet jet = mf_walker_look(w, (mf_vector){0});
  const double start = jet.value;
  const mf_outcome outcome =
      mf_newton(w, c->index, p->on_border[c->vertex] ? MAX_MOVE_FROM_BORDER : MAX_MOVE, &jet);
  /* An extremum that stalls has reached the tip of a cusp. One of another value is another point.
   */
  if (outcome == MF_LOST || (outcome == MF_STALLED && is_saddle) ||
      fabs(jet.value - start) * p->range > 1.5 * p->spacing * p->spacing * variation)
    return false;
  describe(w, &jet, &c->point);
  int negative = 0, positive = 0;
  for (int a = 0; a < dimension; ++a)
    negative += c->point.eigenvalues[a]<0, positive += c->point.eigenvalues[a]> 0;
  c->is_flat = is_saddle && is_flat(w, &jet);
  c->point.is_refined = outcome == MF_STATIONARY &&
                        (c->is_flat || (negative == c->index && positive == dimension - c->index));
  memcpy(c->point.position, &jet.x, sizeof c->point.position);
  c->point.value = mf_jet_value(w, &jet);
  c->nearest = mf_walker_nearest(w);
  c->point.is_on_boundary = p->on_border[w->chart.vertex] && mf_norm(w->u) < SAME_PLACE;
  return c->has_moved = c->point.is_refined || !is_saddle;
}

static void refine_range(mf_context *context, void *job, void *walker, int64_t begin, int64_t end) {
  (void)context;
  mf_candidate *all = ((const mf_selection *)job)->result->list.items;
  for (int64_t i = begin; i < end; ++i)
    if (!move(walker, &all[i]))
      stay(walker, &all[i]);
}

/* An earlier candidate of the same index at the same place, or null. `chain` links those that lie
 * near one vertex. */
static mf_candidate *find_duplicate(const mf_selection *s, mf_walker *w, const int32_t *chain,
                                    const mf_candidate *c) {
  mf_candidate *all = s->result->list.items;
  const mf_vector x = mf_vector_of(c->point.position);
  mf_star_load(w->star, c->nearest);
  for (int k = -1; k < w->star->count; ++k) {
    const int32_t vertex = k < 0 ? c->nearest : w->star->neighbors[k];
    for (int32_t i = vertex < 0 ? -1 : s->lying[vertex]; i >= 0; i = chain[i])
      if (all[i].index == c->index &&
          mf_distance(x, mf_vector_of(all[i].point.position)) < SAME_PLACE * mf_star_size(w->star))
        return &all[i];
  }
  return NULL;
}

/* The most persistent candidate gets the point. */
static void merge(const mf_selection *s, mf_walker *w, int32_t *chain) {
  mf_candidate *all = s->result->list.items;
  for (int32_t i = 0; i < s->result->list.count; ++i) {
    mf_candidate *c = &all[i], *duplicate = c->has_moved ? find_duplicate(s, w, chain, c) : NULL;
    if (duplicate && duplicate->is_flat && c->is_flat) {
      duplicate->point.order =
          duplicate->point.type == MF_DEGENERATE ? duplicate->point.order + 1 : 2;
      duplicate->point.type = MF_DEGENERATE;
      c->is_dropped = true;
    } else if (duplicate) {
      stay(w, c);
      c->is_duplicate = true;
    } else if (c->has_moved) {
      chain[i] = s->lying[c->nearest], s->lying[c->nearest] = i;
    }
  }
  /* Cells that cut a ridge askew make faint pairs that the field does not have. */
  for (int64_t i = 0; i < s->result->list.count; ++i) {
    mf_candidate *c = &all[i], *other = c->point.partner < 0 ? NULL : &all[c->point.partner];
    if (c->is_duplicate && other && other->point.partner == i && !other->has_moved &&
        !other->is_dropped && c->point.persistence < MF_LEAST_FEATURE * s->p->range)
      c->is_dropped = other->is_dropped = true;
  }
}

bool mf_refine_candidates(mf_context *context, const mf_selection *s) {
  const int64_t count = s->result->list.count;
  mf_arena *arena = NULL;
  mf_walker *walker = mf_walker_create(context, &arena, s->p);
  int32_t *chain = mf_arena_take(context, &arena, count, sizeof *chain);
  if (mf_parallel_for(context, (mf_loop){count, 16, (void *)s, prepare, refine_range}))
    merge(s, walker, chain);
  mf_arena_free(arena);
  return !mf_failed(context);
}
