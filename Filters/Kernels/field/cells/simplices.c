/* mf_cut_cells. */
#include "base/algebra/vector.h"
#include "base/ties.h"
#include "field/cells/faces.h"
#include "search/tree.h"

/* Lengths within this ratio count as equal, so that rounding does not choose between them. */
static const double TIE = MF_OFF_TIES_BY(1, 0.00137);
/* A corner whose angle has a smaller sine is straight. */
static const double LEAST_TURN = 1e-4;

struct mf_simplices {
  int size;
  MF_LIST(int64_t) corners;
};

typedef struct {
  mf_context *context;
  const mf_cell_list *list;
  mf_simplices *made;
  int32_t *places;
  bool is_reversed;
} cutting;

void mf_simplices_destroy(mf_simplices *simplices) {
  if (simplices)
    free(simplices->corners.items);
  free(simplices);
}

int64_t mf_simplices_count(const mf_simplices *s) { return s->corners.count / s->size; }
const int64_t *mf_simplices_corners(const mf_simplices *s) { return s->corners.items; }

static void take(void *user, const int32_t *corners) {
  const cutting *c = user;
  const int size = c->made->size;
  for (int i = 0; i < size; ++i)
    (void)MF_PUSH(c->context, c->made->corners, corners[c->is_reversed ? size - 1 - i : i]);
}

static mf_vector point_of(const cutting *c, int32_t point) {
  return mf_vector_of(c->list->points + 3 * (int64_t)point);
}

/* Clips the ear with the shortest diagonal, again and again. A fan would make triangles without
 * area of corners that lie in a line, as they do beside a refined cell. */
static void cut_polygon(cutting *c, const int32_t *face, mf_vector normal) {
  int32_t *p = mf_allocate(c->context, face[0], sizeof *p);
  int count = 0;
  for (int i = 0; p && i < face[0]; ++i)
    if (c->places[face[1 + i]] != c->places[face[1 + (i + 1) % face[0]]])
      p[count++] = face[1 + i];
  for (; count >= 3; --count) {
    int ear = 0;
    double shortest = INFINITY;
    for (int i = 0; i < count; ++i) {
      const mf_vector before = point_of(c, p[(i + count - 1) % count]),
                      side = mf_minus(point_of(c, p[i]), before),
                      diagonal = mf_minus(point_of(c, p[(i + 1) % count]), before);
      const double length2 = mf_inner(diagonal, diagonal);
      if (mf_inner(mf_cross(side, diagonal), normal) > LEAST_TURN * mf_norm(side) * sqrt(length2) &&
          TIE * length2 < shortest)
        ear = i, shortest = length2;
    }
    take(c, (int32_t[4]){p[(ear + count - 1) % count], p[ear], p[(ear + 1) % count]});
    memmove(p + ear, p + ear + 1, (size_t)(count - 1 - ear) * sizeof *p);
  }
  free(p);
}

static void take_skin(void *user, const mf_cell_reader *cell, const int32_t *face) {
  cutting *c = user;
  if (!mf_is_solid(cell->shape))
    return;
  const mf_vector origin = point_of(c, face[1]);
  mf_vector normal = {0}, outwards = {0};
  for (int i = 2; i <= face[0]; ++i) {
    const mf_vector side = mf_minus(point_of(c, face[i]), origin);
    normal = mf_plus(normal, mf_cross(mf_minus(point_of(c, face[i - 1]), origin), side));
    outwards = mf_along(outwards, 1.0 / face[0], side);
  }
  for (int i = 0; i < cell->count; ++i)
    outwards =
        mf_along(outwards, -1.0 / cell->count, mf_minus(point_of(c, cell->points[i]), origin));
  c->is_reversed = mf_inner(normal, outwards) < 0;
  if (face[0] > 4)
    cut_polygon(c, face, mf_unit(normal));
  else
    mf_cut_face(face, c->places, take, c);
  c->is_reversed = false;
}

/* Along the shorter diagonal, unless that would fold it. */
static void cut_quadrilateral(cutting *c, const int32_t *p) {
  double lengths[2];
  for (int d = 0; d < 2; ++d) {
    const mf_vector origin = point_of(c, p[d]), diagonal = mf_minus(point_of(c, p[d + 2]), origin);
    const bool folds =
        mf_inner(mf_cross(mf_minus(point_of(c, p[d + 1]), origin), diagonal),
                 mf_cross(diagonal, mf_minus(point_of(c, p[(d + 3) % 4]), origin))) <= 0;
    lengths[d] = folds ? INFINITY : mf_norm(diagonal);
  }
  const int d = TIE * lengths[1] < lengths[0];
  take(c, (int32_t[]){p[d], p[d + 1], p[d + 2]});
  take(c, (int32_t[]){p[d], p[d + 2], p[(d + 3) % 4]});
}

static int32_t *find_places(mf_context *context, const mf_cell_list *list) {
  mf_tree tree = {0};
  bool *used = mf_find_used_points(context, list);
  int32_t *places = mf_allocate(context, list->point_count, sizeof *places);
  if (!mf_failed(context) && mf_tree_allocate(context, &tree, (int32_t)list->point_count)) {
    tree.count = 0;
    for (int64_t i = 0; i < list->point_count; tree.count += used[i++]) {
      for (int a = 0; a < 3; ++a)
        tree.x[a][tree.count] = list->points[3 * i + a];
      tree.source[tree.count] = (int32_t)i;
    }
    if (tree.count > 0)
      mf_tree_build_merged(context, &tree, places);
  }
  mf_tree_free(&tree);
  free(used);
  return places;
}

static void cut(cutting *c, int dimension) {
  bool needs_places = false;
  for (int64_t i = 0; i < c->list->count; ++i)
    needs_places |= c->list->shapes[i] >= (dimension == 2 ? MF_CELL_TETRAHEDRON : MF_CELL_PYRAMID);
  c->places = needs_places ? find_places(c->context, c->list) : NULL;
  mf_arena *arena = NULL;
  mf_cell_reader r = mf_open_cells(c->context, &arena, c->list);
  while (!mf_failed(c->context) && mf_next_cell(&r)) {
    if (mf_is_solid(r.shape) != (dimension == 3))
      continue;
    if (r.shape == MF_CELL_QUADRILATERAL)
      cut_quadrilateral(c, r.points);
    else if (r.shape <= MF_CELL_TETRAHEDRON)
      take(c, r.points);
    else
      mf_cut_solid(mf_read_faces(&r), c->places, take, c);
  }
  if (dimension == 2 && c->places && !mf_failed(c->context))
    mf_match_faces(c->context, c->list, c->places,
                   (mf_face_visitor){.alone = take_skin, .user = c});
  mf_arena_free(arena);
  free(c->places);
}

mf_status mf_cut_cells(mf_context *context, const mf_cell_list *cells, int dimension,
                       mf_simplices **simplices) {
  if (!MF_BEGIN_MAKING(context, simplices) || !mf_check_cell_list(context, cells) ||
      !mf_require(context, dimension == 2 || dimension == 3, MF_INVALID_ARGUMENT,
                  "The dimension is %d. Use 2 for triangles or 3 for tetrahedra.", dimension))
    return mf_end(context);
  cutting c = {context, cells, .made = mf_allocate_zeroed(context, 1, sizeof *c.made)};
  if (c.made)
    c.made->size = dimension + 1, cut(&c, dimension);
  if (mf_failed(context))
    mf_simplices_destroy(c.made);
  else
    *simplices = c.made;
  return mf_end(context);
}
