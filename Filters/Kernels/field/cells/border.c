/* The facets of a mesh's border, and how far outside each a position is still valid. Another mesh
 * of the same part has its points on the true skin, which bulges beyond a facet by its sagitta. */
#include "base/parallel.h"
#include "base/ties.h"
#include "field/cells/elements.h"

/* Facets whose normals have a smaller cosine meet in an edge of the part, and not in a curve. */
static const double SMOOTH = MF_OFF_TIES(0.64);
/* The sagitta allows for a curvature that varies, and the margin for the rounding of coordinates.
 */
static const double SAFETY = 1.15, MARGIN = 5e-4, SINGLE_PRECISION = 2e-7;

/* A surface has no inside to be mistaken for, and so can allow more. */
static const double SHEET_SAGITTAS = 2;

static void add_facet(mf_context *context, mf_elements *e, int32_t number, int face) {
  const mf_element *element = &e->list.items[number];
  const mf_shape *shape = mf_shape_at(e, element);
  const int size = face < 0 ? shape->corner_count : shape->face_sizes[face];
  mf_facet facet = {
      .element = number, .face = face, .is_inner = face >= 0 && element->cut_faces >> face & 1};
  for (int c = 0, k = 0; c < 4; ++c) {
    k = c < size ? c : k;
    facet.nodes[c] =
        element->nodes[face < 0 ? mf_other_order(element->shape, k) : shape->faces[face][k]];
  }
  if (element->overlap > 0)
    (void)MF_PUSH(context, e->facets, facet);
}

static bool list_facets(mf_context *context, mf_elements *e) {
  e->is_on_border = mf_allocate_zeroed(context, e->nodes.count, sizeof(bool));
  for (int32_t i = 0; i < e->list.count && !mf_failed(context); ++i) {
    const mf_element *element = &e->list.items[i];
    const mf_shape *shape = mf_shape_at(e, element);
    const bool is_sheet = shape->dimension < e->nodes.frame.rank;
    if (is_sheet)
      add_facet(context, e, i, -1);
    for (unsigned cut = element->cut_faces; cut; cut &= cut - 1)
      add_facet(context, e, i, __builtin_ctz(cut));
    for (unsigned open = element->open_faces; open; open &= open - 1) {
      const int face = __builtin_ctz(open);
      for (int c = 0; c < shape->face_sizes[face]; ++c)
        e->is_on_border[element->nodes[shape->faces[face][c]]] = true;
      if (!is_sheet)
        add_facet(context, e, i, face);
    }
  }
  return !mf_failed(context) && e->facets.count > 0;
}

static mf_vector corner_of(const mf_elements *e, const mf_facet *facet, int c) {
  return e->nodes.positions[facet->nodes[c]];
}

static mf_vector normal_of(const mf_elements *e, const mf_facet *facet) {
  const mf_vector diagonal = mf_minus(corner_of(e, facet, 2), corner_of(e, facet, 0));
  return mf_unit(
      mf_cross(diagonal, mf_size_of_facet(facet) == 2
                             ? (mf_vector){0, 0, 1}
                             : mf_minus(corner_of(e, facet, 3), corner_of(e, facet, 1))));
}

typedef struct {
  mf_elements *elements;
  mf_incidence around;
} job;

/* A chord of length L between others that turn by an angle a has the sagitta L a / 8. */
static double sagitta_of(const job *j, const mf_facet *facet) {
  const mf_elements *e = j->elements;
  const mf_vector normal = normal_of(e, facet);
  const int size = mf_size_of_facet(facet);
  mf_vector centre = {0};
  for (int c = 0; c < size; ++c)
    centre = mf_along(centre, 1.0 / size, corner_of(e, facet, c));
  double sagitta = 0, warp = 0;
  for (int c = 0; c < size; ++c) {
    const mf_vector inwards = mf_minus(centre, corner_of(e, facet, c));
    warp = mf_greater(warp, fabs(mf_inner(inwards, normal)));
    for (int32_t i = j->around.starts[facet->nodes[c]]; i < j->around.starts[facet->nodes[c] + 1];
         ++i) {
      const mf_vector other = normal_of(e, &e->facets.items[j->around.items[i]]);
      if (!facet->is_inner && !e->facets.items[j->around.items[i]].is_inner &&
          fabs(mf_inner(other, normal)) > SMOOTH)
        sagitta = mf_greater(sagitta, fabs(mf_inner(inwards, other)) / 4);
    }
  }
  return sagitta + warp;
}

static void measure(mf_context *context, void *self, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const job *j = self;
  for (int64_t i = begin; i < end; ++i) {
    mf_facet *facet = &j->elements->facets.items[i];
    mf_box box = mf_box_empty();
    double shortest = INFINITY;
    for (int c = 0; c < 4; ++c) {
      const mf_vector corner = corner_of(j->elements, facet, c);
      const double side = mf_distance(corner, corner_of(j->elements, facet, (c + 1) % 4));
      shortest = side > 0 ? mf_lesser(shortest, side) : shortest;
      mf_box_add(&box, MF_TRIPLE(corner));
    }
    facet->sagitta = (float)(SAFETY * sagitta_of(j, facet)),
    facet->margin = (float)(MARGIN * shortest + SINGLE_PRECISION);
    j->elements->facet_bounds[i] = mf_bounds_around(&box);
  }
}

static void measure_rims(const job *j) {
  mf_facet *facets = j->elements->facets.items;
  for (int32_t node = 0; node < j->elements->nodes.count; ++node) {
    const int32_t begin = j->around.starts[node], end = j->around.starts[node + 1];
    float greatest = 0;
    for (int32_t i = begin; i < end; ++i)
      greatest = fmaxf(greatest, facets[j->around.items[i]].sagitta);
    for (int32_t i = begin; i < end; ++i)
      facets[j->around.items[i]].rim_sagitta =
          fmaxf(greatest, facets[j->around.items[i]].rim_sagitta);
  }
}

bool mf_find_border(mf_context *context, mf_elements *e) {
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.5);
  if (!list_facets(context, e) ||
      !(e->facet_tree = mf_sort_into_tree(context, &e->nodes, e->facets.count, e->facets.items,
                                          sizeof(mf_facet), 4)))
    return false;
  job j = {e, mf_incidence_of(context, e->nodes.count, e->facets.count, e->facets.items,
                              sizeof(mf_facet), 4)};
  e->facet_bounds = mf_allocate(context, e->facets.count, sizeof(mf_bounds));
  mf_enter_span(context, span, 0.5, 1);
  if (mf_parallel_for(context, (mf_loop){e->facets.count, 1024, &j, NULL, measure}))
    measure_rims(&j), mf_fit_tree(e->facet_tree, 0, e->facet_bounds);
  free(j.around.starts), free(j.around.items);
  return !mf_failed(context);
}

mf_validity mf_validity_near(const mf_elements *e, const mf_facet *facet, mf_vector x,
                             mf_vector nearest) {
  const bool is_generous = facet->face < 0 || facet->is_inner;
  const double distance = mf_distance(x, nearest);
  if (distance <= facet->margin + (is_generous ? SHEET_SAGITTAS : 0) * facet->sagitta)
    return MF_INSIDE;
  if (is_generous || distance > facet->margin + facet->rim_sagitta)
    return MF_OUTSIDE;
  if (mf_size_of_facet(facet) > 2) {
    const double height = fabs(mf_inner(mf_minus(x, nearest), normal_of(e, facet)));
    return height <= facet->margin + facet->sagitta ? MF_ON_SKIN : MF_OUTSIDE;
  }
  /* An arc meets its chord at the ends. */
  const mf_vector start = corner_of(e, facet, 0);
  const double s = mf_distance(nearest, start) / mf_distance(corner_of(e, facet, 1), start);
  return distance <= facet->margin + facet->sagitta * mf_lesser(1, 0.1 + 4 * s * (1 - s))
             ? MF_ON_SKIN
             : MF_OUTSIDE;
}
