#include "topology/persistence/persistence.h"

#include "base/containers/sets.h"
#include "base/containers/sort.h"

void mf_persistence_destroy(mf_persistence *p) {
  if (!p)
    return;
  free(p->values);
  free(p->ranks);
  free(p->on_border);
  for (int side = 0; side < 2; ++side) {
    free(p->flow[side]);
    free(p->saddles[side].items);
  }
  free(p->pairs.items);
  free(p->peaks.items);
  free(p);
}

/* Joins the basins of the minima as the level rises, or those of the maxima as it falls. The less
 * extreme of two ends there. With `has_outside`, all that touches the border is one basin, which
 * never ends. `list` may be null. */
static bool sweep(mf_context *context, const mf_persistence *p, int side, bool has_outside,
                  mf_critical_simplices *simplices, mf_vertex_pairs *list) {
  const int32_t outside = p->complex->count;
  const int index = side == MF_UP ? p->complex->dimension - 1 : 0;
  int32_t *basin = mf_failed(context) ? NULL : mf_allocate(context, outside + 1, sizeof *basin);
  if (!basin)
    return false;
  for (int32_t v = 0; v <= outside; ++v)
    basin[v] = v == outside || (has_outside && p->on_border[v]) ? outside : p->flow[side][v];
  for (int64_t i = 0; i < simplices->count; ++i) {
    mf_critical_simplex *b = &simplices->items[side == MF_UP ? simplices->count - 1 - i : i];
    const int32_t roots[2] = {mf_set_of(basin, b->ends[0]), mf_set_of(basin, b->ends[1])};
    if (roots[0] == roots[1])
      continue;
    const int younger = roots[0] == outside ||
                        (roots[1] != outside && (p->ranks[roots[0]] > p->ranks[roots[1]]) == side);
    const int32_t ends[2] = {b->ends[younger], b->ends[!younger]};
    b->ends[0] = ends[0], b->ends[1] = ends[1], b->extremum = roots[younger];
    basin[b->extremum] = roots[!younger];
    if (list && !mf_add_pair(context, p, list, index, side == MF_UP ? b->vertex : b->extremum,
                             side == MF_UP ? b->extremum : b->vertex))
      break;
  }
  /* A vertex without neighbours is no extremum. */
  for (int32_t v = 0; list && v < outside && !mf_failed(context); ++v)
    if (basin[v] == v && p->flow[!side][v] != v)
      mf_add_pair(context, p, list, index, side == MF_UP ? -1 : v, side == MF_UP ? v : -1);
  free(basin);
  return !mf_failed(context);
}

static uint64_t rank_of(const void *simplex) {
  return (uint64_t)((const mf_critical_simplex *)simplex)->rank;
}

bool mf_sort_simplices(mf_context *context, mf_critical_simplices *list) {
  return !mf_failed(context) &&
         mf_sort_items(context, list->items, list->count, sizeof(mf_critical_simplex), rank_of);
}

static uint64_t weakness(const void *pair) {
  return ~mf_key_of(((const mf_vertex_pair *)pair)->persistence);
}

bool mf_sort_pairs(mf_context *context, mf_vertex_pairs *list) {
  return mf_sort_items(context, list->items, list->count, sizeof(mf_vertex_pair), weakness);
}

/* On a manifold surface, a loop is filled where the higher region inside it has shrunk to its
 * maximum. A vertex's other loops stay open. */
static bool pair_surface_loops(mf_context *context, mf_persistence *p) {
  const mf_critical_simplices *below = &p->saddles[MF_DOWN], *above = &p->saddles[MF_UP];
  const int32_t outside = p->complex->count;
  mf_critical_simplices parts = {0};
  for (int64_t i = 0; i < above->count && !mf_failed(context); ++i)
    (void)MF_PUSH(context, parts, above->items[i]);
  for (int32_t v = 0; v < outside && !mf_failed(context); ++v)
    if (p->on_border[v] && p->flow[MF_UP][v] != v)
      (void)MF_PUSH(context, parts,
                    (mf_critical_simplex){v, p->ranks[v], {p->flow[MF_UP][v], outside}, {0}, -1});
  if (mf_sort_simplices(context, &parts))
    sweep(context, p, MF_UP, true, &parts, &p->pairs);
  for (int64_t i = 0, k = 0; i < below->count && !mf_failed(context); ++i) {
    const mf_critical_simplex *loop = &below->items[i];
    if (loop->extremum >= 0)
      continue;
    while (k < parts.count && parts.items[k].extremum < 0)
      ++k;
    if (k < parts.count && parts.items[k].vertex == loop->vertex)
      ++k;
    else
      mf_add_pair(context, p, &p->pairs, 1, loop->vertex, -1);
  }
  free(parts.items);
  return !mf_failed(context);
}

static bool pair_up(mf_context *context, mf_persistence *p, double done) {
  mf_edges edges = {0};
  mf_critical_simplices triangles = {0};
  const double half = (done + 1) / 2;
  if (mf_step(context, done, half) && mf_rank_vertices(context, p) &&
      mf_examine_links(context, p, &edges, &triangles) && mf_step(context, half, 1)) {
    const bool bordered = memchr(p->on_border, true, (size_t)p->complex->count);
    sweep(context, p, MF_DOWN, false, &p->saddles[MF_DOWN], &p->pairs);
    if (!edges.items)
      pair_surface_loops(context, p);
    else if (p->complex->dimension == 2 || sweep(context, p, MF_UP, true, &triangles, &p->pairs))
      mf_close_loops(context, p, &edges, &triangles);
    sweep(context, p, MF_UP, false, &p->saddles[MF_UP], bordered ? &p->peaks : NULL);
  }
  free(edges.starts);
  free(edges.items);
  free(triangles.items);
  return !mf_failed(context) && mf_sort_pairs(context, &p->pairs) &&
         mf_sort_pairs(context, &p->peaks);
}

static bool check(mf_context *context, const mf_complex *c, const mf_array *values,
                  const mf_field *field, int component) {
  return mf_require(context, c && (values || field), MF_INVALID_ARGUMENT,
                    "Persistence needs a complex, and values or a field.") &&
         (!values ||
          (mf_require(context, values->values && c->given > 0, MF_INVALID_ARGUMENT,
                      "The values are null, or the complex has no given points to take them.") &&
           mf_check_component(context, component, values->components)));
}

mf_status mf_persistence_compute(mf_context *context, const mf_complex *c, const mf_array *values,
                                 const mf_field *field, const mf_topology_options *options,
                                 mf_persistence **result) {
  if (!MF_BEGIN_MAKING(context, result))
    return mf_end(context);
  const mf_topology_options *o = mf_topology_options_check(context, options, field);
  mf_persistence *p = o && check(context, c, values, field, o->component)
                          ? mf_allocate_zeroed(context, 1, sizeof *p)
                          : NULL;
  if (!p)
    return mf_end(context);
  p->complex = c;
  p->scalar = (mf_scalar){field, o->array, o->component, MF_IMPLICIT_BATCH,
                          .is_embedded = c->globe != NULL};
  p->automatic_threshold = MF_LEAST_FEATURE;
  const double share = field ? 0.4 : 0;
  /* A constant function has no critical point to tell from the others. */
  if (mf_step(context, 0, share) && mf_take_values(context, values, o, p) &&
      (p->range == 0 || (pair_up(context, p, share) && mf_choose_threshold(context, p))))
    *result = p;
  else
    mf_persistence_destroy(p);
  return mf_end(context);
}

int64_t mf_persistence_pair_count(const mf_persistence *p) { return p->pairs.count; }

mf_pair mf_persistence_pair(const mf_persistence *p, int64_t index) {
  const mf_vertex_pair *c = &p->pairs.items[index];
  const bool finite = c->persistence < INFINITY, closed = c->ends[0] < 0;
  return (mf_pair){p->values[c->ends[closed]], finite ? p->values[c->ends[1]] : p->highest,
                   c->index + closed, finite};
}

int64_t mf_persistence_peak_count(const mf_persistence *p) { return p->peaks.count; }

mf_pair mf_persistence_peak(const mf_persistence *p, int64_t index) {
  const mf_vertex_pair *c = &p->peaks.items[index];
  const bool finite = c->persistence < INFINITY;
  return (mf_pair){p->values[c->ends[1]], finite ? p->values[c->ends[0]] : p->lowest,
                   p->complex->dimension, finite};
}

double mf_persistence_range(const mf_persistence *p) { return p->range; }
double mf_persistence_automatic_threshold(const mf_persistence *p) {
  return p->automatic_threshold;
}
int64_t mf_persistence_skipped_count(const mf_persistence *p) { return p->skipped; }
int64_t mf_persistence_merged_count(const mf_persistence *p) { return p->merged; }
