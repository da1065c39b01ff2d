#include "field/cells/list.h"

#include "search/tree.h"

enum { FINITE = 1, IN_SOLID = 2, MOST_WORDS = 1 << 20 };

static const int corner_counts[] = {3, 4, 4, 5, 6, 8};

/* The numbers that a cell takes up; 0 if they pass the list's end, or name no point. */
static int64_t length_of(const mf_cell_list *list, int shape, int64_t start) {
  const int64_t *corners = list->corners;
  const bool has_faces = shape == MF_CELL_POLYHEDRON;
  int64_t at = start;
  if (shape > MF_CELL_POLYHEDRON || at >= list->size)
    return 0;
  int64_t faces = has_faces ? corners[at++] : 1;
  if (faces < 1)
    return 0;
  for (; faces > 0; --faces) {
    const int64_t count = !has_faces ? corner_counts[shape] : at < list->size ? corners[at++] : 0;
    if (count < 3 || count > list->size - at)
      return 0;
    for (const int64_t end = at + count; at < end; ++at)
      if (corners[at] < 0 || corners[at] >= list->point_count)
        return 0;
  }
  return at - start < MOST_WORDS ? at - start : 0;
}

bool mf_check_cell_list(mf_context *context, const mf_cell_list *list) {
  if (!mf_require(context,
                  list && list->point_count >= 0 && list->count >= 0 && list->sample_count >= 0 &&
                      (list->points || list->point_count == 0) &&
                      (list->count == 0 || (list->shapes && list->corners)) &&
                      !list->samples == !list->centres,
                  MF_INVALID_ARGUMENT, "The cells, or some of their arrays, are null.") ||
      !mf_require(context, list->point_count <= MF_TREE_MAX_POINTS && list->size <= INT32_MAX / 4,
                  MF_TOO_LARGE,
                  "The cells have %lld corners, and the limit is %d. Treat the points as bare.",
                  (long long)list->size, INT32_MAX / 4))
    return false;
  for (int64_t i = 0, at = 0; i < list->count; ++i) {
    const int64_t length = length_of(list, list->shapes[i], at);
    if (length == 0 ||
        (list->samples && (list->samples[i] < 0 || list->samples[i] >= list->sample_count)))
      return mf_fail(context, MF_INVALID_DATA,
                     "Cell %lld has no known shape, or names a point or a sample that does not "
                     "exist. Repair the mesh.",
                     (long long)i);
    at += length;
  }
  return true;
}

static void *copy_of(mf_context *context, const void *items, int64_t count, size_t size) {
  return items ? mf_duplicate(context, items, count, size) : NULL;
}

mf_cell_list mf_copy_cell_list(mf_context *context, const mf_cell_list *list) {
  mf_cell_list copy = *list;
  copy.points = copy_of(context, list->points, list->point_count, sizeof(double[3]));
  copy.shapes = copy_of(context, list->shapes, list->count, 1);
  copy.corners = copy_of(context, list->corners, list->size, sizeof(int64_t));
  copy.centres = copy_of(context, list->centres, list->sample_count, sizeof(double[3]));
  copy.samples = copy_of(context, list->samples, list->count, sizeof(int64_t));
  return copy;
}

void mf_cell_list_free(const mf_cell_list *copy) {
  free((void *)copy->points), free((void *)copy->shapes), free((void *)copy->corners);
  free((void *)copy->centres), free((void *)copy->samples);
}

void mf_return_to_cell(mf_cell_reader *r, int64_t number, int64_t start) {
  const int64_t *corners = r->list->corners;
  r->number = number, r->next = number + 1, r->at = r->start = start;
  r->shape = r->list->shapes[number], r->count = 0;
  const bool has_faces = r->shape == MF_CELL_POLYHEDRON;
  for (int64_t faces = has_faces ? corners[r->at++] : 1; faces > 0; --faces)
    for (int64_t count = has_faces ? corners[r->at++] : corner_counts[r->shape]; count > 0; --count)
      r->points[r->count++] = (int32_t)corners[r->at++];
}

bool mf_next_cell(mf_cell_reader *r) {
  while (r->kinds && r->next < r->list->count) {
    mf_return_to_cell(r, r->next, r->at);
    unsigned common = FINITE | IN_SOLID;
    for (int i = 0; i < r->count; ++i)
      common &= r->kinds[r->points[i]];
    if (common & FINITE && (mf_is_solid(r->shape) || !(common & IN_SOLID)))
      return true;
  }
  r->next = r->at = 0;
  return false;
}

mf_cell_reader mf_open_cells(mf_context *context, mf_arena **arena, const mf_cell_list *list) {
  int64_t longest = MF_MOST_FACE_WORDS, solids = 0;
  for (int64_t i = 0, at = 0; i < list->count; ++i) {
    const int shape = list->shapes[i];
    const int64_t length =
        shape == MF_CELL_POLYHEDRON ? length_of(list, shape, at) : corner_counts[shape];
    longest = length > longest ? length : longest;
    at += length, solids += mf_is_solid(shape);
  }
  mf_cell_reader r = {list, mf_arena_take(context, arena, list->point_count, 1),
                      .points = mf_arena_take(context, arena, longest, sizeof(int32_t)),
                      .faces = mf_arena_take(context, arena, longest, sizeof(int32_t))};
  if (mf_failed(context))
    return (mf_cell_reader){.list = list};
  for (int64_t i = 0; i < list->point_count; ++i)
    r.kinds[i] = isfinite(list->points[3 * i]) && isfinite(list->points[3 * i + 1]) &&
                 isfinite(list->points[3 * i + 2]);
  while (solids > 0 && solids < list->count && mf_next_cell(&r))
    for (int i = 0; mf_is_solid(r.shape) && i < r.count; ++i)
      r.kinds[r.points[i]] |= IN_SOLID;
  return r;
}

void mf_list_faces(int shape, const int32_t *corners, int32_t faces[MF_MOST_FACE_WORDS]) {
  static const char *const tables[] = {"01 12 20",
                                       "01 12 23 30",
                                       "013 123 203 021",
                                       "0321 014 124 234 304",
                                       "012 354 0341 1452 2530",
                                       "0473 1265 0154 3762 0321 4567"};
  int32_t *face = faces + 1;
  faces[0] = 1, face[0] = 0;
  for (const char *c = tables[shape]; *c; ++c)
    if (*c == ' ')
      face += 1 + face[0], face[0] = 0, ++faces[0];
    else
      face[++face[0]] = corners[*c - '0'];
}

const int32_t *mf_read_faces(mf_cell_reader *r) {
  if (r->shape != MF_CELL_POLYHEDRON)
    mf_list_faces(r->shape, r->points, r->faces);
  for (int64_t i = r->start; r->shape == MF_CELL_POLYHEDRON && i < r->at; ++i)
    r->faces[i - r->start] = (int32_t)r->list->corners[i];
  return r->faces;
}

bool *mf_find_used_points(mf_context *context, const mf_cell_list *list) {
  mf_arena *arena = NULL;
  mf_cell_reader r = mf_open_cells(context, &arena, list);
  bool *used = mf_allocate_zeroed(context, list->point_count, sizeof *used);
  while (used && mf_next_cell(&r))
    for (int i = 0; i < r.count; ++i)
      used[r.points[i]] = true;
  mf_arena_free(arena);
  return used;
}
