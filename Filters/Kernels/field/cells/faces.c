#include "field/cells/faces.h"

static int32_t place_of(const int32_t *places, int32_t point) {
  return places ? places[point] : point;
}

static int lowest_of(const int32_t *face, const int32_t *places) {
  int lowest = 0;
  for (int i = 1; i < face[0]; ++i)
    lowest = place_of(places, face[1 + i]) < place_of(places, face[1 + lowest]) ? i : lowest;
  return lowest;
}

static void cone_over(const int32_t *face, const int32_t *places, int32_t apex,
                      mf_take_simplex *take, void *user) {
  const int n = face[0], first = lowest_of(face, places);
  for (int i = 1; i + 1 < n; ++i) {
    const int32_t corners[4] = {face[1 + first], face[1 + (first + i) % n],
                                face[1 + (first + i + 1) % n], apex};
    const int32_t a = place_of(places, corners[0]), b = place_of(places, corners[1]),
                  c = place_of(places, corners[2]);
    if (a != b && b != c && c != a)
      take(user, corners);
  }
}

void mf_cut_face(const int32_t *face, const int32_t *places, mf_take_simplex *take, void *user) {
  cone_over(face, places, -1, take, user);
}

void mf_cut_solid(const int32_t *faces, const int32_t *places, mf_take_simplex *take, void *user) {
  int32_t apex = faces[2];
  const int32_t *face = faces + 1;
  for (int f = 0; f < faces[0]; ++f, face = mf_next_face(face)) {
    const int32_t lowest = face[1 + lowest_of(face, places)];
    apex = place_of(places, lowest) < place_of(places, apex) ? lowest : apex;
  }
  face = faces + 1;
  for (int f = 0; f < faces[0]; ++f, face = mf_next_face(face))
    if (place_of(places, face[1 + lowest_of(face, places)]) != place_of(places, apex))
      cone_over(face, places, apex, take, user);
}

/* A face that has been met once. Those with the same lowest place form a chain. */
typedef struct {
  int32_t key[4]; /* its lowest distinct places */
  int32_t next;   /* 1 more than the number of the next, or 0 */
  int32_t cell, start, offset;
} open_face;

typedef struct {
  mf_context *context;
  const int32_t *places;
  mf_face_visitor visitor;
  mf_cell_reader cell, other;
  int32_t *first, unused; /* the chain of each place, and that of the records to use again */
  MF_LIST(open_face) open;
} matching;

/* Returns the number of its distinct places, up to 4. */
static int find_key(const int32_t *face, const int32_t *places, int32_t key[4]) {
  int count = 0;
  for (int k = 0; k < 4; ++k) {
    key[k] = INT32_MAX;
    for (int i = 1; i <= face[0]; ++i)
      if (places[face[i]] < key[k] && (k == 0 || places[face[i]] > key[k - 1]))
        key[k] = places[face[i]];
    count += key[k] < INT32_MAX;
  }
  return count;
}

static const int32_t *read_again(matching *m, const open_face *face) {
  mf_return_to_cell(&m->other, face->cell, face->start);
  return mf_read_faces(&m->other) + face->offset;
}

static void meet(matching *m, const int32_t *face) {
  open_face met = {
      .cell = (int32_t)m->cell.number, (int32_t)m->cell.start, (int32_t)(face - m->cell.faces)};
  if (find_key(face, m->places, met.key) < 2 + mf_is_solid(m->cell.shape))
    return;
  int32_t *link = &m->first[met.key[0]];
  while (*link && memcmp(m->open.items[*link - 1].key, met.key, sizeof met.key) != 0)
    link = &m->open.items[*link - 1].next;
  if (*link) {
    const int32_t found = *link;
    open_face *other = &m->open.items[found - 1];
    if (m->visitor.shared)
      m->visitor.shared(m->visitor.user, face, read_again(m, other));
    *link = other->next, other->next = m->unused, m->unused = found;
    return;
  }
  if (!m->unused && MF_PUSH(m->context, m->open, met))
    m->unused = (int32_t)m->open.count;
  const int32_t slot = m->unused;
  if (slot) {
    m->unused = m->open.items[slot - 1].next;
    met.next = m->first[met.key[0]], m->first[met.key[0]] = slot;
    m->open.items[slot - 1] = met;
  }
}

bool mf_match_faces(mf_context *context, const mf_cell_list *list, const int32_t *places,
                    mf_face_visitor visitor) {
  mf_arena *arena = NULL;
  matching m = {context,
                places,
                visitor,
                mf_open_cells(context, &arena, list),
                mf_open_cells(context, &arena, list),
                .first = mf_arena_take(context, &arena, list->point_count, sizeof(int32_t))};
  while (!mf_failed(context) && mf_next_cell(&m.cell)) {
    const int32_t *faces = mf_read_faces(&m.cell), *face = faces + 1;
    for (int f = 0; f < faces[0]; ++f, face = mf_next_face(face))
      meet(&m, face);
  }
  for (int64_t place = 0; visitor.alone && place < list->point_count && !mf_failed(context);
       ++place)
    for (int32_t link = m.first[place]; link && m.open.items; link = m.open.items[link - 1].next)
      visitor.alone(visitor.user, &m.other, read_again(&m, &m.open.items[link - 1]));
  free(m.open.items);
  mf_arena_free(arena);
  return !mf_failed(context);
}
