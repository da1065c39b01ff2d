#include "field/cells/element_map.h"
#include "field/cells/faces.h"

/* A less even cell is cut into simplices, since its map could hardly be inverted. */
static const double LEAST_JACOBIAN_RATIO = 1e-3;

mf_elements *mf_elements_retain(mf_elements *e) {
  ++e->references;
  return e;
}

void mf_elements_destroy(mf_elements *e) {
  if (!e || --e->references > 0)
    return;
  free(e->nodes.positions), free(e->nodes.of_point), free(e->is_on_border);
  free(e->around.starts), free(e->around.items), free(e->neighbors.starts),
      free(e->neighbors.items);
  free(e->list.items), free(e->bounds), free(e->tree);
  free(e->facets.items), free(e->facet_bounds), free(e->facet_tree), free(e->centres);
  free(e);
}

mf_vector mf_place_node(const mf_elements *e, int32_t node) {
  const double inwards = 1e-6;
  mf_vector x = e->nodes.positions[node];
  if (e->nodes.are_split && e->is_on_border[node]) {
    const mf_element_map map =
        mf_map_element(e, &e->list.items[e->around.items[e->around.starts[node]]]);
    x = mf_along(x, inwards, mf_minus(map.terms[0], x));
  }
  return mf_place(&e->placement, MF_TRIPLE(x));
}

typedef struct {
  mf_context *context;
  mf_elements *elements;
  mf_element like; /* has the current cell's sample, and the shape of its parts */
} listing;

static bool has_twice(const int32_t *nodes, int count) {
  int found = 0;
  for (int i = 1; i < count; ++i)
    for (int j = 0; j < i; ++j)
      found |= nodes[j] == nodes[i];
  return found;
}

static bool is_even(const mf_elements *e, const mf_element *element) {
  if (mf_shape_at(e, element)->simplex_count == 1)
    return true;
  const mf_element_map map = mf_map_element(e, element);
  return mf_jacobian_ratio(mf_shape_at(e, element), &map) > LEAST_JACOBIAN_RATIO;
}

/* False if it is degenerate or folded. */
static bool add_element(listing *l, int shape, const int32_t *points) {
  mf_elements *e = l->elements;
  mf_element element = l->like;
  const int count = e->shapes[shape].corner_count;
  element.shape = (unsigned char)shape;
  for (int c = 0; c < MF_MOST_CORNERS; ++c)
    element.nodes[c] = e->nodes.of_point[points[c < count ? mf_other_order(shape, c) : 0]];
  if (has_twice(element.nodes, count) || !is_even(e, &element))
    return false;
  (void)MF_PUSH(l->context, e->list, element);
  *(mf_is_solid(shape) ? &e->has_solids : &e->has_surfaces) = true;
  e->has_subcells |= element.is_subcell;
  return true;
}

static void add_part(void *user, const int32_t *corners) {
  listing *l = user;
  add_element(l, l->like.shape, corners);
}

/* A hexahedron of which two opposite faces have lost the same edge, as on the axis of a polar grid.
 */
static bool add_as_wedge(listing *l, const int32_t *points) {
  static const int prisms[3][8] = {
      {0, 1, 2, 3, 4, 5, 6, 7}, {0, 3, 7, 4, 1, 2, 6, 5}, {0, 4, 5, 1, 3, 7, 6, 2}};
  const int32_t *node = l->elements->nodes.of_point;
  for (int way = 0; way < 12; ++way) {
    int32_t turned[8];
    for (int c = 0; c < 8; ++c)
      turned[c] = points[prisms[way / 4][c / 4 * 4 + (c + way) % 4]];
    if (node[turned[2]] == node[turned[3]] && node[turned[6]] == node[turned[7]])
      return add_element(
          l, MF_CELL_WEDGE,
          (int32_t[]){turned[0], turned[1], turned[2], turned[4], turned[5], turned[6]});
  }
  return false;
}

/* From a corner that points inwards, if there is one. */
static void cut_quadrilateral(listing *l, const int32_t *p) {
  const mf_nodes *nodes = &l->elements->nodes;
  mf_vector sides[4];
  for (int c = 1; c < 4; ++c)
    sides[c] =
        mf_minus(nodes->positions[nodes->of_point[p[c]]], nodes->positions[nodes->of_point[p[0]]]);
  const int d = mf_inner(mf_cross(sides[1], sides[2]), mf_cross(sides[2], sides[3])) <= 0;
  add_part(l, (int32_t[]){p[d], p[d + 1], p[d + 2]});
  add_part(l, (int32_t[]){p[d], p[d + 2], p[(d + 3) % 4]});
}

static void add_cell(listing *l, mf_cell_reader *r) {
  const bool has_shape = r->shape != MF_CELL_PYRAMID && r->shape != MF_CELL_POLYHEDRON;
  if ((has_shape && add_element(l, r->shape, r->points)) ||
      (r->shape == MF_CELL_HEXAHEDRON && add_as_wedge(l, r->points)))
    return;
  l->like.is_subcell = true,
  l->like.shape = mf_is_solid(r->shape) ? MF_CELL_TETRAHEDRON : MF_CELL_TRIANGLE;
  if (r->shape == MF_CELL_QUADRILATERAL)
    cut_quadrilateral(l, r->points);
  else if (r->shape > MF_CELL_TETRAHEDRON)
    mf_cut_solid(mf_read_faces(r), l->elements->nodes.of_point, add_part, l);
}

static bool list_elements(mf_context *context, const mf_cell_list *list, const bool *is_known,
                          mf_elements *e) {
  mf_arena *arena = NULL;
  mf_cell_reader r = mf_open_cells(context, &arena, list);
  e->list.items = mf_allocate_zeroed(context, e->list.capacity = list->count, sizeof(mf_element));
  while (!mf_failed(context) && mf_next_cell(&r)) {
    const int64_t *samples = list->samples;
    bool has_value = !is_known || (samples && is_known[samples[r.number]]);
    for (int i = 0; !has_value && !samples && i < r.count; ++i)
      has_value = is_known[r.points[i]];
    const bool is_subcell =
        samples && ((r.number > 0 && samples[r.number - 1] == samples[r.number]) ||
                    (r.next < list->count && samples[r.next] == samples[r.number]));
    if (has_value)
      add_cell(&(listing){context,
                          e,
                          {.sample = samples ? (int32_t)samples[r.number] : -1,
                           .thickness = 1,
                           .is_subcell = is_subcell}},
               &r);
  }
  mf_arena_free(arena);
  return !mf_failed(context) && e->list.count > 0 &&
         mf_require(context, e->list.count < INT32_MAX / 16, MF_TOO_LARGE,
                    "There are too many cells. Treat the points as bare.");
}

static bool place_centres(mf_context *context, const mf_cell_list *list, mf_elements *e) {
  e->centres = list->samples ? mf_allocate(context, list->sample_count, sizeof *e->centres) : NULL;
  for (int64_t i = 0; e->centres && i < list->sample_count; ++i) {
    const mf_vector x = mf_embed(e->nodes.globe, mf_vector_of(list->centres + 3 * i));
    double u[3] = {0};
    for (int a = 0; a < e->nodes.frame.rank; ++a)
      u[a] = mf_frame_coordinate(&e->nodes.frame, a, x.x, x.y, x.z);
    e->centres[i] = mf_vector_of(u);
  }
  return !mf_failed(context);
}

static bool sort_elements(mf_context *context, mf_elements *e) {
  e->tree = mf_sort_into_tree(context, &e->nodes, e->list.count, e->list.items, sizeof(mf_element),
                              MF_MOST_CORNERS);
  return e->tree != NULL;
}

mf_elements *mf_elements_create(mf_context *context, const mf_cell_list *list, mf_nodes nodes,
                                const bool *is_known, double overlap) {
  mf_elements *e = mf_failed(context) ? NULL : mf_allocate_zeroed(context, 1, sizeof *e);
  if (!e) {
    free(nodes.positions), free(nodes.of_point);
    return NULL;
  }
  e->references = 1;
  e->nodes = nodes, e->overlap = overlap, e->placement = mf_placement_of(&nodes.frame);
  for (int shape = 0; shape < MF_SHAPES; ++shape)
    e->shapes[shape] = mf_shape_of(shape);
  static bool (*const steps[])(mf_context *, mf_elements *) = {sort_elements, mf_link_elements,
                                                               mf_measure_overlaps, mf_find_border};
  const mf_span span = context->span;
  bool ok = nodes.frame.rank > 1 && list_elements(context, list, is_known, e) &&
            place_centres(context, list, e);
  for (int i = 0; ok && i < 4; ++i) {
    mf_enter_span(context, span, i / 4.0, (i + 1) / 4.0);
    ok = steps[i](context, e);
  }
  if (ok)
    return e;
  mf_elements_destroy(e);
  return NULL;
}
