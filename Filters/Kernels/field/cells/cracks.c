#include "field/cells/cracks.h"

#include "base/containers/sets.h"
#include "field/cells/faces.h"

/* As a share of the range: blocks that were written apart may differ by rounding. */
static const double SAME = 1e-5;

typedef struct {
  const mf_array *array;
  const int32_t *places;
  double tolerance;
  int32_t *parent;
} parting;

static bool differ(const parting *p, int64_t i, int64_t j) {
  const int n = p->array->components;
  bool found = false;
  for (int c = 0; c < n; ++c)
    found |= fabs(p->array->values[i * n + c] - p->array->values[j * n + c]) > p->tolerance;
  return found;
}

static double tolerance_of(const mf_array *array, const int32_t *places, int64_t count) {
  double widest = 0, largest = 0;
  for (int c = 0; c < array->components; ++c) {
    double lo = INFINITY, hi = -INFINITY;
    for (int64_t i = 0; i < count; ++i) {
      const double value = array->values[i * array->components + c];
      if (places[i] >= 0 && isfinite(value))
        lo = mf_lesser(lo, value), hi = mf_greater(hi, value);
    }
    widest = mf_greater(widest, hi - lo), largest = mf_greater(largest, mf_greater(hi, -lo));
  }
  return SAME * widest + 1e-15 * largest;
}

static void join_if_same(void *user, const int32_t *face, const int32_t *other) {
  const parting *p = user;
  for (int joins = 0; joins < 2; ++joins)
    for (int i = 1; i <= face[0]; ++i)
      for (int j = 1; j <= other[0]; ++j) {
        if (p->places[face[i]] != p->places[other[j]])
          continue;
        if (differ(p, face[i], other[j]))
          return;
        if (joins)
          mf_unite(p->parent, face[i], other[j]);
      }
}

static bool has_crack(mf_context *context, const mf_cell_list *list, const mf_nodes *joined,
                      parting *p) {
  int32_t *last =
      mf_allocate_zeroed(context, joined->count, sizeof *last); /* 1 more than a point */
  bool found = false;
  for (int32_t i = 0; last && !found && i < list->point_count; ++i) {
    const int32_t node = joined->of_point[i];
    if (node >= 0 && last[node] && p->tolerance == 0)
      p->tolerance = tolerance_of(p->array, p->places, list->point_count);
    found = node >= 0 && last[node] && differ(p, i, last[node] - 1);
    if (node >= 0 && !isnan(p->array->values[(int64_t)i * p->array->components]))
      last[node] = i + 1;
  }
  free(last);
  return found;
}

mf_nodes mf_split_at_cracks(mf_context *context, const mf_cell_list *list, const mf_nodes *joined,
                            const mf_array *array) {
  parting p = {array, .places = joined->of_point};
  mf_nodes split = {joined->frame, .are_split = true};
  if (list->samples || list->point_count == joined->count || !has_crack(context, list, joined, &p))
    return split;
  split.of_point = p.parent = mf_sets_create(context, list->point_count);
  if (p.parent && mf_match_faces(context, list, joined->of_point,
                                 (mf_face_visitor){join_if_same, .user = &p})) {
    split.count = mf_sets_number(p.parent, list->point_count);
    split.positions = mf_allocate_zeroed(context, split.count, sizeof *split.positions);
  }
  for (int64_t i = 0; split.positions && i < list->point_count; ++i)
    if (joined->of_point[i] < 0)
      split.of_point[i] = -1;
    else
      split.positions[split.of_point[i]] = joined->positions[joined->of_point[i]];
  split.copies = split.count - joined->count;
  for (int64_t i = 0; i < list->point_count; ++i)
    split.copies -= joined->of_point[i] < 0;
  return split;
}

mf_nodes mf_copy_nodes(mf_context *context, const mf_cell_list *list, const mf_nodes *nodes) {
  return (mf_nodes){nodes->frame, nodes->count,
                    mf_duplicate(context, nodes->positions, nodes->count, sizeof(mf_vector)),
                    .of_point =
                        mf_duplicate(context, nodes->of_point, list->point_count, sizeof(int32_t))};
}
