#include "field/cells/locator.h"

enum { NONE = -1, BUCKETS = 256 };

/* As shares of its home's overlap: up to the first, a position outside gets the blend of the
 * elements as one inside does. By the second it has moved to the nearest point. */
static const double NEAR = 0.5, FAR = 1;

mf_locator *mf_locator_create(mf_context *context, mf_arena **arena, const mf_elements *elements,
                              int capacity) {
  mf_locator *l = mf_arena_take(context, arena, 1, sizeof *l);
  if (!l)
    return NULL;
  const int padded = mf_padded(capacity) + MF_PAD;
  *l = (mf_locator){elements, context->isa, .room = 6 * padded + 1024};
  const int pairs = l->room + 2 * padded;
  l->pairs.element = mf_arena_take(context, arena, pairs, sizeof(int32_t));
  l->pairs.place = mf_arena_take(context, arena, pairs, sizeof(int32_t));
  for (int a = 0; a < 3; ++a) {
    l->pairs.t[a] = mf_arena_take(context, arena, pairs, sizeof(double));
    l->nearest[a] = mf_arena_take(context, arena, padded, sizeof(double));
  }
  int32_t **const lists[] = {&l->home, &l->outside, &l->order, &l->facet, &l->own_pair};
  for (size_t i = 0; i < sizeof lists / sizeof *lists; ++i)
    *lists[i] = mf_arena_take(context, arena, padded, sizeof(int32_t));
  l->depth = mf_arena_take(context, arena, padded, sizeof(double));
  l->valid = mf_arena_take(context, arena, padded, 1);
  l->runs =
      mf_arena_take(context, arena, (MF_TREE_MAX_DEPTH + 2LL) * (padded / 2), sizeof(int32_t));
  return l;
}

static mf_vector reference_of(const mf_pairs *pairs, int i) {
  return (mf_vector){pairs->t[0][i], pairs->t[1][i], pairs->t[2][i]};
}

static void set_reference(mf_pairs *pairs, int i, mf_vector t) {
  pairs->t[0][i] = t.x, pairs->t[1][i] = t.y, pairs->t[2][i] = t.z;
}

/* How far a pair lies outside its element, as a share of the overlap. */
static double excess_of(const mf_locator *l, int pair) {
  const mf_element *element = &l->elements->list.items[l->pairs.element[pair]];
  const mf_shape *shape = mf_shape_at(l->elements, element);
  const mf_vector t = reference_of(&l->pairs, pair);
  double excess = shape->dimension == 2 ? fabs(t.z) : 0;
  for (int f = 0; f < shape->factor_count; ++f)
    excess = mf_greater(excess, -mf_factor_at(shape, f, t) / element->overlap);
  return excess;
}

/* The point of a facet that these reference coordinates nearly have. */
static mf_vector onto_facet(const mf_shape *shape, int face, mf_vector t) {
  double onto[3] = {0};
  for (int k = 0, a = 0; k < shape->simplex_count; ++k) {
    double factors[4], sum = 0;
    for (int v = 0, f = shape->first_factor[k]; v < shape->sizes[k]; ++v, ++f)
      sum += factors[v] =
          f == face ? 0 : mf_lesser(1, mf_greater(mf_factor_at(shape, f, t), 1e-30));
    for (int v = 1; v < shape->sizes[k]; ++v, ++a)
      onto[a] = factors[v] / sum - shape->centre[a];
  }
  return mf_vector_of(onto);
}

/* Keeps those that are not near their homes in `order`, sorted so that each facet's are together.
 */
static int list_far(mf_locator *l) {
  int starts[BUCKETS + 1] = {0}, count = 0;
  for (int i = 0; i < l->outside_count; ++i) {
    const int32_t place = l->outside[i];
    if (l->own_pair[place] == NONE || excess_of(l, l->own_pair[place]) > NEAR)
      l->outside[count++] = place, ++starts[l->facet[place] % BUCKETS + 1];
  }
  for (int b = 0; b < BUCKETS; ++b)
    starts[b + 1] += starts[b];
  for (int i = 0; i < count; ++i)
    l->order[starts[l->facet[l->outside[i]] % BUCKETS]++] = l->outside[i];
  return count;
}

static void add_far_pairs(mf_locator *l, const int32_t *places, int count) {
  const mf_facet *facet = &l->elements->facets.items[l->facet[places[0]]];
  const mf_shape *shape = mf_shape_at(l->elements, &l->elements->list.items[facet->element]);
  const int first = l->pairs.count;
  MF_DISPATCH(l->isa, mf_add_nearest_pairs)(l, facet->element, places, count);
  for (int i = 0; i < count; ++i) {
    const int own = l->own_pair[places[i]];
    mf_vector t = onto_facet(shape, facet->face, reference_of(&l->pairs, first + i));
    if (own != NONE)
      t = mf_along(t, mf_greater(0, (FAR - excess_of(l, own)) / (FAR - NEAR)),
                   mf_minus(reference_of(&l->pairs, own), t));
    set_reference(&l->pairs, first + i, t);
    l->home[places[i]] = NONE; /* which drops its other pairs */
  }
}

static void place_outside(mf_locator *l) {
  MF_DISPATCH(l->isa, mf_find_nearest_facets)(l);
  for (int i = 0; i < l->outside_count; ++i)
    l->home[l->outside[i]] = l->elements->facets.items[l->facet[l->outside[i]]].element,
    l->own_pair[l->outside[i]] = NONE;
  for (int i = 0; i < l->pairs.count; ++i)
    if (l->home[l->pairs.place[i]] == l->pairs.element[i])
      l->own_pair[l->pairs.place[i]] = i;
  const int far = list_far(l);
  for (int i = 0, end = 0; i < far; i = end) {
    while (end < far && l->facet[l->order[end]] == l->facet[l->order[i]])
      ++end;
    add_far_pairs(l, l->order + i, end - i);
  }
}

static bool touch(const mf_element *p, const mf_element *q) {
  int common = 0;
  for (int i = 0; i < MF_MOST_CORNERS; ++i)
    for (int j = 0; j < MF_MOST_CORNERS; ++j)
      common |= p->nodes[i] == q->nodes[j];
  return common;
}

/* Of the first `found` pairs. */
static void drop_strangers(mf_locator *l, int found) {
  enum { REMEMBERED = 16 };
  const mf_element *list = l->elements->list.items;
  mf_pairs *pairs = &l->pairs;
  int64_t touching[REMEMBERED] = {0};
  int kept = 0;
  for (int i = 0; i < pairs->count; ++i) {
    const int32_t element = pairs->element[i],
                  home = i < found ? l->home[pairs->place[i]] : element;
    const int64_t key = (int64_t)element * INT32_MAX + home + 1;
    if (home == NONE || (touching[home % REMEMBERED] != key && !touch(&list[element], &list[home])))
      continue;
    touching[home % REMEMBERED] = key;
    if (kept < i) {
      pairs->element[kept] = element, pairs->place[kept] = pairs->place[i];
      set_reference(pairs, kept, reference_of(pairs, i));
    }
    ++kept;
  }
  pairs->count = kept;
}

int mf_locate(mf_locator *l, double *const x[3], int first, int count) {
  for (int a = 0; a < 3; ++a)
    l->x[a] = x[a];
  l->first = first, l->end = count;
  while (!MF_DISPATCH(l->isa, mf_find_pairs)(l) && l->end - first > 1)
    l->end = first + (l->end - first) / 2;
  l->outside_count = 0;
  for (int i = first; i < l->end; ++i) {
    l->outside[l->outside_count] = i;
    l->outside_count += l->home[i] == NONE, l->valid[i] = MF_INSIDE;
  }
  const int found = l->pairs.count;
  if (l->outside_count > 0)
    place_outside(l);
  drop_strangers(l, found);
  return l->end;
}
