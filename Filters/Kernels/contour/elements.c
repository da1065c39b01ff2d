/* Iso-surfaces in the cells of a mesh, which so resolve what the cells do and end at their border.
 */
#include "contour/pieces.h"
#include "field/methods/hermite/hermite.h"

/* Edges are halved up to twice, while the whole mesh would have at most so many pieces. */
static const double MOST_PIECES = 2e6;
/* A cubic passes the values at an element's corners by at most this many times the greatest
 * difference between an edge's rise and the slope at its end. */
static const double BULGE = 0.75;

typedef struct {
  const mf_elements *elements;
  const mf_nodal *nodal; /* with gradients in the elements' frame */
  const double *at_centres;
  int stride;
  mf_nodal *owned;
} jets;

static mf_nodal *evaluate_nodes(mf_context *context, const mf_contouring *c, const mf_elements *e) {
  const int32_t count = e->nodes.count;
  mf_nodal *nodal = mf_allocate(context, count, sizeof *nodal);
  mf_vector *points = mf_allocate(context, count, sizeof *points),
            *gradients = mf_allocate(context, count, sizeof *gradients);
  double *values = mf_allocate(context, count, sizeof *values);
  for (int32_t i = 0; points && i < count; ++i)
    points[i] = mf_place_node(e, i);
  if (!mf_failed(context) &&
      mf_implicit_evaluate(context, &c->function, count, points, values, gradients))
    for (int32_t i = 0; i < count; ++i)
      nodal[i] = (mf_nodal){values[i], .gradient = mf_apply(e->placement.axes, gradients[i])};
  free(points), free(gradients), free(values);
  return nodal;
}

/* A field that is built on these very elements has them already. */
static jets find_jets(mf_context *context, const mf_contouring *c, const mf_elements *e) {
  int64_t number = 0;
  int channel = 0;
  mf_find_channel(c->scalar.field, c->scalar.array, c->scalar.component, &number, &channel);
  const mf_part *part = &c->scalar.field->parts[number];
  if (part->geometry->method->follows_cells && part->geometry->elements == e &&
      c->scalar.field->arrays[c->scalar.array].transform.kind != MF_VALUE_ANGLE) {
    const mf_hermite_model *model = part->model;
    return (jets){e, model->nodal + channel, model->at_centres ? model->at_centres + channel : NULL,
                  .stride = part->channel_count};
  }
  mf_nodal *nodal = evaluate_nodes(context, c, e);
  return (jets){e, nodal, .stride = 1, nodal};
}

static void find_range(const jets *j, const mf_element *element, float range[2]) {
  const mf_shape *shape = mf_shape_at(j->elements, element);
  double lo = INFINITY, hi = -INFINITY, bend = 0;
  for (int c = 0; c < shape->corner_count; ++c) {
    const mf_nodal *own = &j->nodal[(int64_t)element->nodes[c] * j->stride];
    lo = mf_lesser(lo, own->value), hi = mf_greater(hi, own->value);
    for (int k = 0; k < shape->dimension; ++k) {
      const int other = shape->adjacent[c][k];
      const double rise = j->nodal[(int64_t)element->nodes[other] * j->stride].value - own->value;
      bend = mf_greater(
          bend,
          fabs(rise - mf_inner(own->gradient, mf_minus(mf_corner_at(j->elements, element, other),
                                                       mf_corner_at(j->elements, element, c)))));
    }
  }
  const double centre = j->at_centres ? j->at_centres[(int64_t)element->sample * j->stride] : lo;
  const double margin = BULGE * bend + (j->at_centres ? mf_greater(hi - centre, centre - lo) : 0) +
                        0.01 * (hi - lo) + 1e-6;
  range[0] = (float)(lo - margin), range[1] = (float)(hi + margin);
}

static bool draw_level(mf_context *context, const mf_contouring *c, float (*ranges)[2],
                       const mf_level *level) {
  const mf_elements *e = c->domain->elements;
  const mf_span span = context->span;
  mf_pieces pieces = {.elements = e};
  for (int64_t i = 0; i < e->list.count && !mf_failed(context); ++i)
    if (ranges[i][0] <= level->level && level->level <= ranges[i][1] &&
        mf_is_solid(e->list.items[i].shape))
      mf_add_piece(context, &pieces, &e->list.items[i]);
  for (int more = 8; more <= 64 && pieces.list.count > 0 &&
                     more * (double)e->list.count <= MOST_PIECES && !mf_failed(context);
       more *= 8)
    mf_halve_pieces(context, &pieces);
  double *values = mf_allocate(context, pieces.nodes.count, sizeof *values);
  mf_enter_span(context, span, 0, 0.5);
  if (!mf_failed(context) && mf_implicit_evaluate(context, &c->function, pieces.nodes.count,
                                                  pieces.nodes.items, values, NULL)) {
    mf_enter_span(context, span, 0.5, 1);
    mf_march_pieces(context, &pieces, values, level, c->mesh);
  }
  free(values);
  mf_pieces_free(&pieces);
  return !mf_failed(context);
}

bool mf_contour_elements(mf_context *context, const mf_contouring *c) {
  const mf_elements *e = c->domain->elements;
  mf_step(context, 0, 0.2);
  const jets j = find_jets(context, c, e);
  float(*ranges)[2] = mf_allocate(context, e->list.count, sizeof *ranges);
  for (int64_t i = 0; i < e->list.count && !mf_failed(context); ++i)
    find_range(&j, &e->list.items[i], ranges[i]);
  free(j.owned);
  bool ok = !mf_failed(context);
  for (int i = 0; ok && i < c->level_count; ++i)
    ok = mf_step(context, 0.2 + 0.8 * i / c->level_count, 0.2 + 0.8 * (i + 1) / c->level_count) &&
         draw_level(context, c, ranges, &c->levels[i]) && mf_end_level(context, c, i);
  free(ranges);
  return ok;
}
