#include "design/approximator.h"

#include "base/scramble.h"
#include "base/small.h"
#include "base/sort.h"

enum { SAMPLED = 8000, DRAWN = 3 };

void mf_approximator_close(mf_approximator *a) {
  mf_arena_free(a->arena);
  free(a->by_place.items);
  free(a->by_value.items);
  free(a->centres.items);
  free(a->rows.items);
  free(a->equalities.items);
}

/* The principal axes of offsets whose mean is not taken off. */
static void add_spread(mf_vector rows[3], mf_vector d) {
  for (int k = 0; k < 3; ++k)
    rows[k] = mf_along(rows[k], MF_TRIPLE(d)[k], d);
}

static void place_vertices(mf_approximator *a) {
  const mf_complex *c = a->p->complex;
  const int32_t *first = a->by_place.items, *end = first + a->by_place.count;
  const mf_vector origin = mf_vertex_position(c, *first);
  mf_vector rows[3] = {{0}};
  for (int32_t v = 0; v < c->count; ++v)
    a->x[v] = mf_times(1 / c->diagonal, mf_minus(mf_vertex_position(c, v), origin));
  for (const int32_t *v = first; v < end; ++v)
    add_spread(rows, a->x[*v]);
  const mf_eigensystem e = mf_eigensystem_of(3, rows);
  for (int32_t v = 0; v < c->count; ++v)
    a->x[v] = mf_apply((mf_vector[3]){e.vectors[2], e.vectors[1], e.vectors[0]}, a->x[v]);
  for (int k = 0; k < 3; ++k)
    a->rank += e.values[k] > 1e-11 * e.values[2];
}

bool mf_approximator_open(mf_context *context, const mf_persistence *p, mf_approximator *a) {
  const int32_t count = p->complex->count;
  *a = (mf_approximator){.p = p};
  a->star = mf_star_create(context, &a->arena, p->complex);
  a->x = mf_arena_take(context, &a->arena, count, sizeof *a->x);
  a->values = mf_arena_take(context, &a->arena, count, sizeof(double));
  a->residuals = mf_arena_take(context, &a->arena, count, sizeof(double));
  a->owners = mf_arena_take(context, &a->arena, count, sizeof(int32_t));
  a->marks = mf_arena_take(context, &a->arena, count, sizeof *a->marks);
  if (mf_failed(context) || !MF_RESERVE(context, a->by_place, count) ||
      !MF_RESERVE(context, a->by_value, count))
    return false;
  for (int32_t v = 0; v < count; ++v) {
    a->values[v] = (p->values[v] - p->lowest) / p->range;
    if (mf_is_present(p, v))
      a->by_place.items[a->by_place.count++] = a->by_value.items[p->ranks[v]] = v;
  }
  a->by_value.count = a->by_place.count;
  place_vertices(a);
  return true;
}

bool mf_fix_value(mf_context *context, mf_approximator *a, int32_t v) {
  return !mf_is_present(a->p, v) || a->marks[v].is_fixed ||
         (mf_add_centre(context, a, v) &&
          (a->marks[v].is_fixed = MF_PUSH(context, a->equalities, (mf_equality){.vertex = v})));
}

bool mf_fix_star(mf_context *context, mf_approximator *a, int32_t vertex) {
  mf_star_load_neighbors(a->star, vertex);
  for (int k = 0; k < a->star->count; ++k)
    if (!mf_fix_value(context, a, a->star->neighbors[k]))
      return false;
  for (int64_t i = a->equalities.count; i-- > 0;) /* the star fixes the gradient */
    if (a->equalities.items[i].vertex == vertex && mf_norm(a->equalities.items[i].step) > 0)
      a->equalities.items[i] = a->equalities.items[--a->equalities.count];
  return mf_fix_value(context, a, vertex);
}

bool mf_fix_level(mf_context *context, mf_approximator *a, int32_t vertex) {
  mf_vector rows[3] = {{0}};
  double shortest = INFINITY;
  mf_star_load_neighbors(a->star, vertex);
  for (const int32_t *v = a->star->neighbors; v < a->star->neighbors + a->star->count; ++v)
    if (*v >= 0) {
      add_spread(rows, mf_unit(mf_minus(a->x[*v], a->x[vertex])));
      shortest = fmin(shortest, mf_distance(a->x[*v], a->x[vertex]));
    }
  const mf_eigensystem e = mf_eigensystem_of(3, rows);
  for (int k = 0; k < a->p->complex->dimension; ++k)
    if (!MF_PUSH(context, a->equalities,
                 (mf_equality){vertex, mf_times(shortest, e.vectors[2 - k])}))
      return false;
  return mf_fix_value(context, a, vertex);
}

/* From a position to the nearest of the centres from `first` on. */
static double gap_at(const mf_approximator *a, mf_vector x, int64_t first) {
  double least = INFINITY;
  for (int64_t j = first; j < a->centres.count; ++j) {
    const mf_vector d = mf_minus(a->x[a->centres.items[j]], x);
    least = mf_lesser(least, mf_inner(d, d));
  }
  return sqrt(least);
}

static int32_t sampled(const mf_approximator *a, int64_t i) {
  const double place = ((double)i + mf_scramble((uint64_t)i)) / SAMPLED;
  return a->by_place.items[(int64_t)(place * (double)a->by_place.count)];
}

double mf_widest_gap(const mf_approximator *a) {
  double widest = 0;
  for (int i = 0; i < SAMPLED; ++i)
    widest = fmax(widest, gap_at(a, a->x[sampled(a, i)], 0));
  return widest;
}

bool mf_spread_centres(mf_context *context, mf_approximator *a, int64_t count) {
  double *gaps = mf_allocate(context, SAMPLED, sizeof *gaps);
  for (int64_t k = 0; gaps && k < count && !mf_failed(context); ++k) {
    int farthest = 0;
    for (int i = 0; i < SAMPLED; ++i) {
      const double gap = gap_at(a, a->x[sampled(a, i)], k ? a->centres.count - 1 : 0);
      gaps[i] = k ? mf_lesser(gaps[i], gap) : gap;
      farthest = gaps[i] > gaps[farthest] * (1 + 1e-7) ? i : farthest;
    }
    mf_add_centre(context, a, sampled(a, farthest));
  }
  free(gaps);
  return !mf_failed(context);
}

/* The vertices that are nearest to one centre. */
typedef struct {
  int32_t count, worst[2], drawn[DRAWN]; /* the worst below and above, and some at random */
} region;

static region *survey(mf_context *context, const mf_approximator *a) {
  region *regions = mf_allocate_zeroed(context, a->centres.count, sizeof *regions);
  for (int64_t i = 0; regions && i < a->by_place.count; ++i) {
    const int32_t v = a->by_place.items[i];
    region *r = &regions[a->owners[v]];
    const int32_t place =
        r->count < DRAWN ? r->count : (int32_t)(mf_scramble((uint64_t)i) * (r->count + 1));
    if (place < DRAWN)
      r->drawn[place] = v;
    for (int side = 0; side < 2; ++side)
      if (r->count == 0 || (a->residuals[v] > a->residuals[r->worst[side]]) == side)
        r->worst[side] = v;
    ++r->count;
  }
  return regions;
}

/* The worst vertices come first. One that is nearer to a new centre than to the old ones is passed
 * over, or they would all crowd at one peak. */
static void add_at_worst(mf_context *context, mf_approximator *a, const region *regions,
                         int64_t count, double limit) {
  const int64_t old = a->centres.count;
  uint64_t *keys = mf_allocate(context, 2 * old, sizeof *keys);
  for (int64_t i = 0; keys && i < 2 * old; ++i)
    keys[i] = mf_key_of(-fabs(a->residuals[regions[i / 2].worst[i % 2]]));
  int32_t *order = keys ? mf_sort_order(context, keys, 2 * old) : NULL;
  for (int64_t i = 0; order && i < 2 * old && a->centres.count < old + count && !mf_failed(context);
       ++i) {
    const region *r = &regions[order[i] / 2];
    int32_t v = r->worst[order[i] % 2];
    if (fabs(a->residuals[v]) <= limit)
      break;
    mf_star_load_neighbors(a->star, v);
    for (int k = 0; k < a->star->count && a->marks[v].is_centre; ++k) /* it needs help */
      v = mf_is_present(a->p, a->star->neighbors[k]) ? a->star->neighbors[k] : v;
    if (gap_at(a, a->x[v], old) > gap_at(a, a->x[v], 0))
      mf_add_centre(context, a, v);
  }
  free(order);
  free(keys);
}

bool mf_refine_centres(mf_context *context, mf_approximator *a, int64_t count, double limit) {
  region *regions = survey(context, a);
  int64_t kept = 0;
  for (int64_t i = 0; i < a->rows.count; ++i)
    if (a->marks[a->rows.items[i]].strikes > 0 &&
        fabs(a->residuals[a->rows.items[i]]) > 0.5 * limit)
      a->rows.items[kept++] = a->rows.items[i];
    else
      a->marks[a->rows.items[i]].strikes = 0;
  a->rows.count = kept;
  if (regions && MF_RESERVE(context, a->rows, kept + (DRAWN + 2) * a->centres.count)) {
    for (const region *r = regions; r < regions + a->centres.count; ++r)
      for (int k = 0; r->count > 0 && k < DRAWN + 2 && k < r->count + 2; ++k) {
        const int32_t v = k < 2 ? r->worst[k] : r->drawn[k - 2];
        if (a->marks[v].strikes == 0)
          a->rows.items[a->rows.count++] = v;
        a->marks[v].strikes += k < 2 && fabs(a->residuals[v]) > limit && a->marks[v].strikes < 6;
      }
    add_at_worst(context, a, regions, count, limit);
  }
  free(regions);
  return !mf_failed(context);
}
