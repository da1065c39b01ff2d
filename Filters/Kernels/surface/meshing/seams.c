#include "surface/meshing/seams.h"

#include "base/containers/sets.h"
#include "base/containers/sort.h"
#include "base/ranks/route.h"

static uint64_t first_number(const void *item) { return (uint64_t) * (const int64_t *)item; }

/* A triangle at a vertex, by the keys of its three. */
typedef struct {
  int64_t key, after, before, place;
} wedge;

/* A fan that is not closed has one wedge that no other leads up to. */
static void judge_wedges(mf_context *context, wedge *wedges, int64_t count, unsigned char *keep) {
  for (int64_t i = 0; i < count; ++i)
    wedges[i].place = i;
  if (!mf_sort_items(context, wedges, count, sizeof *wedges, first_number))
    return;
  for (int64_t first = 0, end = 0; first < count; first = end) {
    while (end < count && wedges[end].key == wedges[first].key)
      ++end;
    int64_t starts = end - first;
    for (int64_t i = first; i < end; ++i)
      for (int64_t j = first; j < end; ++j)
        starts -= wedges[i].after == wedges[j].before;
    for (int64_t i = first; i < end; ++i)
      keep[wedges[i].place] = starts < 2;
  }
}

bool mf_check_seams(mf_context *context, const mf_team *team, const mf_mesh *mesh,
                    unsigned char *keep) {
  MF_LIST(wedge) wedges = {0};
  MF_LIST(int32_t) ranks = {0};
  const int64_t *keys = mesh->keys.items;
  for (int64_t i = 0; i < mesh->corners.count && !mf_failed(context); ++i) {
    const int64_t point = mesh->corners.items[i];
    const wedge w = {keys[point], keys[mf_point_after(mesh, i)], keys[mf_point_before(mesh, i)],
                     point};
    if (w.key % 2 && MF_PUSH(context, wedges, w))
      (void)MF_PUSH(context, ranks, (int32_t)(w.key / 2 % team->size));
  }
  mf_route route;
  mf_route_open(context, team, ranks.count, ranks.items, NULL, &route);
  wedge *met = mf_route_send(context, &route, wedges.items, sizeof(wedge), sizeof(wedge));
  unsigned char *results = mf_allocate(context, route.received + wedges.count, 1);
  if (met && results) {
    unsigned char *answers = results + route.received;
    judge_wedges(context, met, route.received, results);
    if (mf_route_answer(context, &route, results, answers))
      for (int64_t i = 0; i < wedges.count; ++i)
        keep[wedges.items[i].place] = answers[i];
  }
  mf_route_close(&route);
  free(wedges.items), free(ranks.items), free(met), free(results);
  return !mf_failed(context);
}

/* Pairs of a key and a component that has it: its least, and all on seams. */
static mf_numbers list_marks(mf_context *context, const mf_mesh *mesh, int32_t count,
                             int64_t before) {
  mf_numbers marks = {0};
  if (!MF_RESIZE(context, marks, 2LL * count))
    return marks;
  for (int64_t c = 0; c < count; ++c)
    marks.items[2 * c] = INT64_MAX, marks.items[2 * c + 1] = before + c;
  for (int64_t i = 0; i < mesh->points.count && !mf_failed(context); ++i) {
    const int64_t key = mesh->keys.items[i], component = mesh->components[i];
    if (key < marks.items[2 * component])
      marks.items[2 * component] = key;
    if (key % 2 && MF_PUSH(context, marks, key))
      (void)MF_PUSH(context, marks, before + component);
  }
  return marks;
}

bool mf_label_by_keys(mf_context *context, const mf_team *team, mf_mesh *mesh) {
  const int32_t own = mf_mesh_label(context, mesh);
  if (own < 0)
    return false;
  int64_t before = 0, length = 0;
  const int64_t total = mf_team_count(context, team, own, &before);
  const mf_numbers marks = list_marks(context, mesh, own, before);
  int64_t *all = mf_team_gather(context, team, marks.items, marks.count, &length);
  int32_t *sets = mf_sets_create(context, total);
  int32_t *numbers = mf_allocate_zeroed(context, total, sizeof *numbers); /* of each set, plus 1 */
  if (all && sets && numbers &&
      mf_sort_items(context, all, length / 2, 2 * sizeof *all, first_number)) {
    for (int64_t i = 2; i < length; i += 2)
      if (all[i] == all[i - 2])
        mf_unite(sets, (int32_t)all[i - 1], (int32_t)all[i + 1]);
    for (int64_t i = 0, next = 0; i < length; i += 2) {
      int32_t *number = &numbers[mf_set_of(sets, (int32_t)all[i + 1])];
      *number = *number ? *number : (int32_t)++next;
    }
    for (int64_t i = 0; i < mesh->points.count; ++i)
      mesh->components[i] = numbers[mf_set_of(sets, (int32_t)before + mesh->components[i])] - 1;
  }
  free(marks.items), free(all), free(sets), free(numbers);
  return !mf_failed(context);
}
