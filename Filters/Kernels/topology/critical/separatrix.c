/* A gradient line ends at the first extremum, which may be a removed one. The simplified flow then
 * names the pass, a removed saddle, over which that drains. The line climbs there along the pass's
 * own gradient line, and goes on along its other one. Edges stand in only where the field and the
 * vertices disagree, and on borders and creases. */
#include "topology/critical/separatrix.h"

/* In cells: lines this close have met, and an end this close to another is joined to it. */
static const double TOUCH = 0.3, JOIN = 1.5;
static const double PASS_DISTANCE = 3; /* of Newton's method, in cells */

typedef struct {
  int32_t vertex;
  int64_t place; /* in the line, or -1 if that part was erased */
  int failures;  /* how often the way on from here led in a circle */
} crossing;

typedef struct {
  mf_context *context;
  const mf_selection *s;
  const int32_t *flow;
  mf_walker *w;
  int side;
  mf_polyline *line;
  int64_t fixed;  /* so many of its points, up to the last pass, stay */
  double reached; /* the best value at which the gradient has stopped since then */
  int owed_edges; /* before the gradient is tried again */
  MF_LIST(crossing) crossings;
  MF_LIST(int32_t) climb; /* the vertices up to the next pass */
  mf_polyline back;       /* from that pass to the line */
} tracer;

static mf_line_point point_of(const mf_candidate *c) {
  return (mf_line_point){mf_vector_of(c->point.position), c->point.value, false};
}

static mf_line_point point_at(const tracer *t, int32_t vertex) {
  return (mf_line_point){mf_vertex_position(t->s->p->complex, vertex), t->s->p->values[vertex],
                         true};
}

static bool leads_onwards(const tracer *t, int32_t vertex) {
  const int32_t *ranks = t->s->p->ranks;
  return t->flow[vertex] == vertex || (ranks[t->flow[vertex]] > ranks[vertex]) == t->side;
}

static double cells_between(const mf_walker *w, mf_vector a, mf_vector b) {
  return mf_distance(mf_chart_coordinates(&w->chart, a), mf_chart_coordinates(&w->chart, b));
}

/* A refined extremum within a cell of the end of the line, which is near this vertex; or -1. */
static int32_t arrival(const tracer *t, int32_t nearest) {
  const mf_walker *w = t->w;
  const mf_candidate *all = t->s->result->list.items;
  mf_star_load_neighbors(w->star, nearest);
  for (int k = -1; k < w->star->count; ++k) {
    const int32_t vertex = k < 0 ? nearest : w->star->neighbors[k];
    const int32_t i = vertex < 0 ? -1 : t->s->lying[vertex];
    if (i >= 0 && all[i].index == t->side * w->p->complex->dimension &&
        cells_between(w, point_of(&all[i]).x, t->line->items[t->line->count - 1].x) < 1)
      return i;
  }
  return -1;
}

/* Follows the gradient from the walker, and returns the vertex near which that ends. If it gets no
 * further than before, the line stays as it was and this is -1. */
static int32_t run(tracer *t, mf_vector away) {
  const int64_t before = t->line->count;
  mf_follow_gradient(t->context, t->w, t->side, away, t->line);
  const double value = t->line->items[t->line->count - 1].value;
  const double gain = t->side == MF_UP ? value - t->reached : t->reached - value;
  if (t->line->count > before && gain > mf_floor_at(t->s->p, value)) {
    t->reached = value;
    return mf_walker_nearest(t->w);
  }
  t->line->count = before;
  return -1;
}

/* Goes along an edge to a vertex, and from there along the gradient if it can. */
static int32_t visit(tracer *t, int32_t vertex) {
  if (t->flow[vertex] == vertex || !MF_PUSH(t->context, *t->line, point_at(t, vertex)) ||
      !t->s->is_smooth)
    return vertex;
  mf_walker_start(t->w, vertex);
  const int32_t end =
      leads_onwards(t, vertex) && t->owed_edges-- <= 0 ? run(t, (mf_vector){0}) : -1;
  if (end < 0)
    mf_walker_start(t->w, vertex);
  return end < 0 ? vertex : end;
}

/* If `back` meets the line from its point `first` on, both are cut there and joined. The chart must
 * be that at the line's end. */
static bool join(tracer *t, int64_t first, bool is_last) {
  mf_polyline *line = t->line;
  const int64_t recent = line->count - 2 * t->back.count - 8;
  const int64_t oldest = recent > t->fixed - 1 ? recent : t->fixed - 1;
  const mf_vector *axes = t->w->chart.axes;
  const double touch = TOUCH * fmin(mf_norm(axes[0]), mf_norm(axes[1]));
  int64_t met = -1, kept = line->count;
  for (int64_t i = first; i < t->back.count && met < 0; ++i)
    for (int64_t k = oldest; k < line->count && met < 0; ++k)
      if (mf_distance(t->back.items[i].x, line->items[k].x) < touch)
        met = i > 0 ? i - 1 : 0, kept = k + 1;
  if (met < 0 && !is_last &&
      cells_between(t->w, t->back.items[t->back.count - 1].x, line->items[kept - 1].x) > JOIN)
    return false;
  line->count = kept;
  for (int64_t i = met < 0 ? t->back.count - 1 : met; i >= 0; --i)
    (void)MF_PUSH(t->context, *line, t->back.items[i]);
  return true;
}

/* Extends the line to the pass, which is the first point of `back`. The gradient is tried from the
 * walker, if there is a way to leave, and then from each vertex of the climb in turn. */
static void approach(tracer *t, mf_vector away) {
  const mf_walker at_pass = *t->w;
  mf_walker_start(t->w, t->climb.items[0]);
  const mf_walker at_end = *t->w;
  for (int64_t i = t->climb.count - 1 - (mf_norm(away) == 0); i >= 0; --i) {
    const int64_t known = t->back.count;
    const bool is_pass = i == t->climb.count - 1;
    if (is_pass)
      *t->w = at_pass;
    else if (i > 0 && MF_PUSH(t->context, t->back, point_at(t, t->climb.items[i])))
      mf_walker_start(t->w, t->climb.items[i]);
    const int64_t along_edges = t->back.count;
    if (i > 0)
      mf_follow_gradient(t->context, t->w, t->side, is_pass ? away : (mf_vector){0}, &t->back);
    *t->w = at_end;
    if (join(t, known - 1, i == 0))
      break;
    t->back.count = along_edges;
  }
  *t->w = at_pass;
}

/* Notes a pass. If the line has been there, it loses the circle since, and this is true. Each pass
 * on that circle is then left by one more edge, so that the simplified flow prevails in the end. */
static bool returns_to(tracer *t, int32_t pass, int64_t *index) {
  for (*index = 0; *index < t->crossings.count && t->crossings.items[*index].vertex != pass;)
    ++*index;
  if (*index == t->crossings.count && !MF_PUSH(t->context, t->crossings, (crossing){pass, -1, 0}))
    return false;
  const int64_t place = t->crossings.items[*index].place;
  for (int64_t i = 0; place >= 0 && i < t->crossings.count; ++i) {
    crossing *c = &t->crossings.items[i];
    c->failures += c->place >= place;
    c->place = c->place > place ? -1 : c->place;
  }
  t->line->count = place < 0 ? t->line->count : place + 1;
  return place >= 0;
}

/* Puts the walker at the field's saddle near a pass, and returns the way on from there, or 0. */
static mf_vector refine_pass(tracer *t, int32_t pass) {
  mf_walker *w = t->w;
  mf_walker_start(w, pass);
  const mf_vector onwards =
      mf_minus(point_at(t, t->flow[pass]).x, point_at(t, t->climb.items[t->climb.count - 2]).x);
  mf_jet jet = mf_walker_look(w, (mf_vector){0});
  t->back.count = 0;
  const bool is_found =
      !w->chart.is_rough && mf_newton(w, t->side == MF_UP ? w->p->complex->dimension - 1 : 1,
                                      PASS_DISTANCE, &jet) == MF_STATIONARY;
  (void)MF_PUSH(t->context, t->back,
                is_found ? (mf_line_point){jet.x, mf_jet_value(w, &jet), false}
                         : point_at(t, pass));
  const mf_vector way = is_found ? mf_saddle_direction(w, t->side) : (mf_vector){0};
  return mf_times(mf_inner(mf_combine(w->chart.axes, way), onwards) < 0 ? -1 : 1, way);
}

/* From a vertex at which the simplified flow runs against the gradient, to beyond the pass. */
static int32_t cross_pass(tracer *t, int32_t vertex) {
  for (t->climb.count = 0; MF_PUSH(t->context, t->climb, vertex) && !leads_onwards(t, vertex);)
    vertex = t->flow[vertex];
  int64_t index = 0;
  const bool is_again = returns_to(t, vertex, &index);
  const mf_vector way = is_again || mf_failed(t->context) ? (mf_vector){0} : refine_pass(t, vertex);
  if (mf_failed(t->context))
    return vertex;
  if (!is_again)
    approach(t, mf_times(-1, way));
  t->fixed = t->line->count, t->crossings.items[index].place = t->fixed - 1;
  t->reached = t->side == MF_UP ? -INFINITY : INFINITY;
  t->owed_edges = t->crossings.items[index].failures;
  const int32_t end = t->owed_edges-- <= 0 && mf_norm(way) > 0 ? run(t, way) : -1;
  return end < 0 ? visit(t, t->flow[vertex]) : end;
}

static int32_t leave_saddle(tracer *t, const mf_line *l) {
  const mf_candidate *saddle = &t->s->result->list.items[l->ends.saddle];
  if (!MF_PUSH(t->context, *t->line, point_of(saddle)))
    return saddle->vertex;
  if (l->start >= 0)
    return visit(t, l->start);
  mf_walker_jump(t->w, saddle->nearest, point_of(saddle).x);
  run(t, mf_times(l->sign, mf_saddle_direction(t->w, t->side)));
  return mf_walker_nearest(t->w);
}

/* The grid under bare samples is not the user's, and its stairs along their border mean nothing. */
static void round_corners(const mf_polyline *line) {
  for (int pass = 0; pass < 2; ++pass) {
    mf_vector before = line->items[0].x;
    for (mf_line_point *p = line->items + 1; p + 1 < line->items + line->count; ++p) {
      const mf_vector own = p->x;
      if (p->is_vertex)
        p->x = mf_along(own, 0.25, mf_plus(mf_minus(before, own), mf_minus(p[1].x, own)));
      before = own;
    }
  }
}

void mf_trace_separatrix(mf_context *context, const mf_selection *s, const int32_t *flow,
                         mf_walker *walker, mf_line *l) {
  const int side = l->ends.is_ascending;
  tracer t = {context, s,          flow,       walker,
              side,    &l->points, .fixed = 1, .reached = side == MF_UP ? -INFINITY : INFINITY};
  int32_t vertex = leave_saddle(&t, l);
  while (flow[vertex] != vertex && !mf_failed(context) &&
         !(s->is_smooth && (l->ends.extremum = arrival(&t, vertex)) >= 0))
    vertex = s->is_smooth && !leads_onwards(&t, vertex) ? cross_pass(&t, vertex)
                                                        : visit(&t, flow[vertex]);
  if (l->ends.extremum < 0)
    l->ends.extremum = mf_candidate_at(s, vertex, side * s->p->complex->dimension);
  (void)MF_PUSH(context, l->points,
                l->ends.extremum < 0 ? point_at(&t, vertex)
                                     : point_of(&s->result->list.items[l->ends.extremum]));
  if (s->is_smooth && s->p->complex->given == 0 && mf_is_grid(s->p->complex) && !mf_failed(context))
    round_corners(&l->points);
  free(t.crossings.items), free(t.climb.items), free(t.back.items);
}
