#include "field/bare_points.h"

#include "base/ties.h"
#include "field/cells/element_map.h"
#include "field/setup/create.h"

/* As shares of the range: the most error of smooth values, and a difference that does no harm. */
static const double SMOOTH = 1.013e-3, HARMLESS = 2.013e-3;
/* The elements' estimate is of a whole edge's length, and so several times too large. */
static const double GAIN = MF_OFF_TIES(0.3);

bool mf_may_try_bare_points(const mf_geometry *g) {
  return g->method->follows_cells && !g->elements->has_solids && g->elements->nodes.frame.rank == 3;
}

static double *evaluate(mf_context *context, const mf_field *field, int64_t count,
                        const mf_vector *points) {
  double *values = mf_allocate(context, count * field->arrays->components, sizeof *values);
  mf_context inner;
  if (values && mf_nest(context, context->span.from, context->span.from, &inner))
    mf_adopt(context, &inner,
             mf_field_evaluate(&inner, field, count, (const double *)points,
                               &(mf_output){.values = values}));
  return values;
}

/* The most by which the field differs from linear interpolation at a centre. A smooth function of
 * space differs by as much between a facet and the true surface. */
static double greatest_bulge(mf_context *context, const mf_field *on_cells,
                             const double *at_centres) {
  const mf_elements *e = on_cells->arrays->fitted_on->elements;
  const int n = on_cells->arrays->components;
  mf_vector *nodes = mf_allocate(context, e->nodes.count, sizeof *nodes);
  for (int32_t i = 0; nodes && i < e->nodes.count; ++i)
    nodes[i] = mf_place_node(e, i);
  double *at_nodes = evaluate(context, on_cells, e->nodes.count, nodes), greatest = 0;
  for (int64_t i = 0; i < e->list.count * n && !mf_failed(context); ++i) {
    const mf_element *element = &e->list.items[i / n];
    const int corners = mf_shape_at(e, element)->corner_count;
    double linear = 0;
    for (int c = 0; c < corners; ++c)
      linear += at_nodes[(int64_t)element->nodes[c] * n + i % n] / corners;
    greatest = mf_greater(greatest, fabs(at_centres[i] - linear));
  }
  free(nodes), free(at_nodes);
  return greatest;
}

static bool agree(mf_context *context, const mf_field *on_cells, const mf_field *bare,
                  double tolerance) {
  const mf_elements *e = on_cells->arrays->fitted_on->elements;
  mf_vector *centres = mf_allocate(context, e->list.count, sizeof *centres);
  for (int64_t i = 0; centres && i < e->list.count; ++i)
    centres[i] = mf_place(&e->placement, MF_TRIPLE(mf_map_element(e, &e->list.items[i]).terms[0]));
  double *ours = evaluate(context, on_cells, e->list.count, centres),
         *theirs = evaluate(context, bare, e->list.count, centres);
  tolerance += greatest_bulge(context, on_cells, ours);
  bool agrees = !mf_failed(context);
  for (int64_t i = 0; agrees && i < e->list.count * bare->arrays->components; ++i)
    agrees = fabs(ours[i] - theirs[i]) <= tolerance;
  free(centres), free(ours), free(theirs);
  return agrees;
}

mf_field *mf_fit_bare_points_if_better(mf_context *context, const mf_geometry *whole,
                                       mf_geometry *g, const mf_array *array) {
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.3);
  mf_field *on_cells = mf_field_on(context, whole, g, array), *bare = NULL;
  const mf_fitted_array *a = on_cells ? on_cells->arrays : NULL;
  mf_enter_span(context, span, 0.3, 0.6);
  mf_geometry *bare_geometry = a && a->choice.error >= 0 && a->choice.error < SMOOTH &&
                                       !a->fitted_on->elements->nodes.are_split
                                   ? mf_bare_geometry(context, whole, g)
                                   : NULL;
  mf_enter_span(context, span, 0.6, 1);
  bare = bare_geometry ? mf_field_on(context, whole, bare_geometry, array) : NULL;
  mf_enter_span(context, span, 1, 1);
  if (bare && !(bare->arrays->error >= 0 && bare->arrays->error < GAIN * a->error &&
                agree(context, on_cells, bare, HARMLESS * a->error / a->choice.error))) {
    mf_field_destroy(bare);
    bare = NULL;
  }
  mf_field_destroy(on_cells);
  return bare;
}
