#include "topology/critical/selection.h"

#include <string.h>

void mf_critical_points_destroy(mf_critical_points *points) {
  if (!points)
    return;
  free(points->list.items);
  free(points->kept[0]), free(points->kept[1]);
  free(points->separatrices.items);
  mf_mesh_destroy(points->lines);
  free(points);
}

/* The candidate for one end of a pair. A point that is in both a pair and a peak is listed once,
 * with the greater persistence, which comes first. */
static int32_t take_end(mf_context *context, const mf_selection *s, const mf_vertex_pair *pair,
                        int end) {
  const bool is_peak = pair->is_peak;
  const mf_persistence *p = s->p;
  const int32_t v = pair->ends[end];
  const int index = pair->index + end, dimension = p->complex->dimension;
  int32_t found = -1;
  for (int32_t i = s->first[v]; i >= 0; i = s->result->list.items[i].next) {
    const mf_candidate *c = &s->result->list.items[i];
    found = c->index == index && !(is_peak ? c->is_peak : c->is_pair) ? i : found;
  }
  if (found < 0) {
    const mf_vector x = mf_vertex_position(p->complex, v);
    const int64_t given = mf_is_grid(p->complex) ? v : p->complex->vertices.tree.source[v];
    const mf_critical_point point = {
        .position = {x.x, x.y, x.z},
        .value = p->values[v],
        .persistence = fmin(pair->persistence, fmax(p->range, p->highest - p->lowest)),
        .partner = -1,
        .vertex = p->complex->given > 0 ? given : -1,
        .type = index == dimension ? MF_MAXIMUM : (mf_critical_type)index,
        .is_on_boundary = p->on_border[v]};
    if (!MF_PUSH(context, s->result->list,
                 (mf_candidate){point, index, .vertex = v, .nearest = v, .next = s->first[v]}))
      return -1;
    found = s->first[v] = (int32_t)s->result->list.count - 1;
  }
  *(is_peak ? &s->result->list.items[found].is_peak : &s->result->list.items[found].is_pair) = true;
  return found;
}

static bool choose_pairs(mf_context *context, const mf_selection *s, double share,
                         mf_vertex_pairs *chosen) {
  const double least = (share < 0 ? s->p->automatic_threshold : share) * s->p->range;
  for (int k = 0; k < 2; ++k) {
    const mf_vertex_pairs *list = k ? &s->p->peaks : &s->p->pairs;
    bool *kept = s->result->kept[k] = mf_allocate_zeroed(context, list->count, sizeof(bool));
    for (int64_t i = 0; kept && i < list->count && list->items[i].persistence > least; ++i)
      kept[i] =
          (share >= 0 || list->items[i].is_feature) && MF_PUSH(context, *chosen, list->items[i]);
  }
  return !mf_failed(context) && mf_sort_pairs(context, chosen);
}

static bool select_above(mf_context *context, const mf_selection *s, double share) {
  mf_vertex_pairs chosen = {0};
  choose_pairs(context, s, share, &chosen);
  for (int64_t i = 0; i < chosen.count && !mf_failed(context); ++i) {
    const mf_vertex_pair *pair = &chosen.items[i];
    const int64_t known = s->result->list.count;
    int32_t ends[2];
    for (int end = 0; end < 2; ++end)
      ends[end] = pair->ends[end] < 0 ? -1 : take_end(context, s, pair, end);
    for (int end = 0; end < 2; ++end)
      if (ends[end] >= known)
        s->result->list.items[ends[end]].point.partner = ends[!end];
  }
  free(chosen.items);
  mf_candidate *all = s->result->list.items;
  for (int64_t i = 0; i < s->result->list.count; ++i)
    for (int32_t k = s->first[all[i].vertex]; k >= 0; k = all[k].next)
      all[i].point.order += all[k].index == all[i].index;
  return !mf_failed(context);
}

/* Takes the dropped candidates out of the list, and out of all that refers to it. */
static bool close_gaps(mf_context *context, const mf_selection *s) {
  mf_candidate *all = s->result->list.items;
  const int64_t total = s->result->list.count;
  int32_t *place = mf_allocate(context, total, sizeof *place), count = 0;
  if (!place)
    return false;
  for (int64_t i = 0; i < total; ++i) {
    s->first[all[i].vertex] = s->lying[all[i].nearest] = -1;
    place[i] = all[i].is_dropped ? -1 : count;
    if (!all[i].is_dropped)
      all[count++] = all[i];
  }
  for (int32_t i = 0; i < count; ++i) {
    mf_candidate *c = &all[i];
    c->point.partner = c->point.partner < 0 ? -1 : place[c->point.partner];
    c->next = s->first[c->vertex], s->first[c->vertex] = i;
    if (c->has_moved && (c->point.type == MF_MINIMUM || c->point.type == MF_MAXIMUM))
      s->lying[c->nearest] = i;
  }
  for (int64_t i = 0; i < s->result->separatrices.count; ++i) {
    mf_separatrix *line = &s->result->separatrices.items[i];
    line->saddle = place[line->saddle],
    line->extremum = line->extremum < 0 ? -1 : place[line->extremum];
  }
  s->result->list.count = count;
  free(place);
  return true;
}

static bool keep_wanted(mf_context *context, const mf_topology_options *o, const mf_selection *s) {
  for (int64_t i = 0; i < s->result->list.count; ++i) {
    mf_candidate *c = &s->result->list.items[i];
    c->is_dropped = (o->hidden_types >> (unsigned)c->point.type & 1U) ||
                    (c->point.is_on_boundary && o->hides_boundary);
  }
  return close_gaps(context, s);
}

static void find(mf_context *context, const mf_topology_options *o, mf_selection *s) {
  const size_t bytes = sizeof(int32_t) * (size_t)s->p->complex->count;

  const unsigned saddles = 1U << MF_SADDLE_1 | 1U << MF_SADDLE_2 | 1U << MF_DEGENERATE;
  s->first = mf_allocate(context, 2, bytes);
  if (!s->first)
    return;
  memset(s->first, -1, 2 * bytes);
  s->lying = s->first + s->p->complex->count;
  if (select_above(context, s, o->threshold) && mf_step(context, 0, 0.6) &&
      (!s->is_smooth || (mf_refine_candidates(context, s) && close_gaps(context, s))) &&
      mf_step(context, 0.6, 1) &&
      mf_trace_separatrices(context, s, ~o->hidden_types & saddles ? o->separatrix_limit : 0))
    keep_wanted(context, o, s);
  if (s->p->complex->globe && !mf_failed(context))
    mf_return_to_map(context, s->p->complex->globe, s->result);
  free(s->first);
}

mf_status mf_critical_points_find(mf_context *context, const mf_persistence *persistence,
                                  const mf_topology_options *options, mf_critical_points **points) {
  if (!MF_BEGIN_MAKING(context, points) ||
      !mf_require(context, persistence, MF_INVALID_ARGUMENT, "The persistence is null."))
    return mf_end(context);
  const mf_topology_options *o = mf_topology_options_check(context, options, NULL);
  mf_critical_points *made = o ? mf_allocate_zeroed(context, 1, sizeof *made) : NULL;
  if (made)
    find(context, o,
         &(mf_selection){persistence, made, .is_smooth = o->smooth && persistence->scalar.field});
  if (mf_failed(context))
    mf_critical_points_destroy(made);
  else
    *points = made;
  return mf_end(context);
}

int64_t mf_critical_points_count(const mf_critical_points *points) { return points->list.count; }

const mf_critical_point *mf_critical_points_at(const mf_critical_points *points, int64_t index) {
  return &points->list.items[index].point;
}

int mf_critical_points_keeps(const mf_critical_points *points, int64_t pair) {
  return points->kept[0][pair];
}

int mf_critical_points_keeps_peak(const mf_critical_points *points, int64_t peak) {
  return points->kept[1][peak];
}

const mf_mesh *mf_critical_points_lines(const mf_critical_points *points) { return points->lines; }

const mf_separatrix *mf_critical_points_separatrix(const mf_critical_points *points, int64_t line) {
  return &points->separatrices.items[line];
}
