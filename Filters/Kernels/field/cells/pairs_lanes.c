/* Vectors of positions go down the tree together, and Newton's method inverts each element's map.
 */
#include "field/cells/inverse_lanes.h"
#include "field/cells/locator.h"

enum { MOST_STEPS = 12 };

/* A factor may be so far below 0 inside, and a position so many thicknesses off a surface. */
static const double ROUNDING = 1e-9, ON_SURFACE = 1e-4;
/* After a Newton step this short, the error is about its square. */
static const double LAST_STEP = 1e-7;

/* Turns y into t, which is infinite where it does not converge. A lane stops by itself, so that its
 * result does not depend on the others. */
MF_INLINE void solve(const mf_inverse_map *m, mf_mask is_open, mf_vec t[3]) {
  const mf_vec y[3] = {t[0], t[1], t[2]};
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    t[a] = mf_min(mf_max(t[a], mf_splat(-1)), mf_splat(1));
  for (int i = 0; i < MOST_STEPS && mf_at_most(mf_splat(1), mf_keep(is_open, mf_splat(1))); ++i) {
    mf_vec k[3][3], misfit[3], length = {0};
    mf_invert_jacobian(m, t, k);
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
      const double *b = m->bends[a];
      misfit[a] =
          t[a] - y[a] + t[0] * t[1] * (b[0] + b[3] * t[2]) + t[2] * (b[1] * t[0] + b[2] * t[1]);
    }
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
      const mf_vec step =
          mf_keep(is_open, k[a][0] * misfit[0] + k[a][1] * misfit[1] + k[a][2] * misfit[2]);
      t[a] -= step, length += mf_abs(step);
    }
    is_open &= ~(length <= LAST_STEP);
  }
  t[0] += mf_keep(is_open, mf_splat(INFINITY));
}

static bool is_bent(const mf_inverse_map *m) {
  return m->slack[0] + m->slack[1] + m->slack[2] > 1e-14;
}

/* The least factor, where each gets its allowance. */
MF_INLINE mf_vec depth_at(const mf_shape *shape, const double *allowances, const mf_vec t[3]) {
  mf_vec least = mf_splat(INFINITY);
  for (int f = 0; f < shape->factor_count; ++f) {
    const double *slope = shape->slopes[f];
    least = mf_min(least, shape->at_centre[f] + allowances[f] + slope[0] * t[0] + slope[1] * t[1] +
                              slope[2] * t[2]);
  }
  return least;
}

MF_INLINE int append(const mf_pairs *pairs, int at, unsigned chosen, mf_indices places,
                     const mf_vec t[3]) {
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    mf_compress(pairs->t[a] + at, chosen, t[a]);
  return at + mf_compress_indices(pairs->place + at, chosen, places);
}

MF_INLINE unsigned within(const mf_locator *l, int32_t run, const mf_box *box) {
  unsigned inside = mf_lanes_before(run, l->end);
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
    const mf_vec x = mf_load(l->x[a] + run);
    inside &= mf_at_most(mf_splat(box->lo[a]), x) & mf_at_most(x, mf_splat(box->hi[a]));
  }
  return inside;
}

static int filter(const mf_locator *l, const mf_box box, const int32_t *from, int count,
                  int32_t *to) {
  int kept = 0;
  for (int i = 0; i < count; ++i)
    to[kept] = from[i], kept += within(l, from[i], &box) != 0;
  return kept;
}

/* Appends the positions that may have weight, with y in place of t, and returns their end. */
static int gather(const mf_locator *l, const mf_element *element, const mf_inverse_map *m,
                  const int32_t *runs, int count) {
  const mf_shape *shape = mf_shape_at(l->elements, element);
  double allowances[MF_MOST_FACTORS];
  for (int f = 0; f < shape->factor_count; ++f) {
    allowances[f] = element->overlap;
    for (int a = 0; a < 3; ++a)
      allowances[f] += fabs(shape->slopes[f][a]) * m->slack[a];
  }
  int end = l->pairs.count;
  for (int i = 0; i < count; ++i) {
    mf_vec y[3];
    mf_map_to_centre_frame(m,
                           (mf_vec[3]){mf_load(l->x[0] + runs[i]), mf_load(l->x[1] + runs[i]),
                                       mf_load(l->x[2] + runs[i])},
                           y);
    end = append(&l->pairs, end,
                 mf_lanes_before(runs[i], l->end) &
                     mf_at_most(mf_splat(0), depth_at(shape, allowances, y)),
                 mf_indices_from(runs[i]), y);
  }
  return end;
}

static void add_element(mf_locator *l, int32_t number, const int32_t *runs, int count) {
  static const double none[MF_MOST_FACTORS] = {0};
  const mf_element *element = &l->elements->list.items[number];
  const mf_shape *shape = mf_shape_at(l->elements, element);
  const mf_inverse_map m = mf_invert_element(l->elements, element);
  mf_pairs *pairs = &l->pairs;
  const int first = pairs->count, end = gather(l, element, &m, runs, count);
  for (int i = first; i < end; i += MF_LANES) {
    mf_vec t[3] = {mf_load(pairs->t[0] + i), mf_load(pairs->t[1] + i), mf_load(pairs->t[2] + i)};
    if (is_bent(&m))
      solve(&m, mf_count_from(i) < (double)end, t);
    const mf_vec depth = depth_at(shape, none, t),
                 height = shape->dimension == 2 ? mf_abs(t[2]) : mf_splat(0);
    const mf_indices places = *(const mf_indices *)(pairs->place + i);
    const unsigned weighed = mf_lanes_before(i, end) & mf_at_most(mf_abs(t[0]), mf_splat(2)) &
                             mf_at_most(mf_splat(-element->overlap), depth) &
                             mf_at_most(height, mf_splat(1));
    for (unsigned inside = weighed & mf_at_most(mf_splat(-ROUNDING), depth) &
                           mf_at_most(height, mf_splat(ON_SURFACE));
         inside; inside &= inside - 1) {
      const int lane = __builtin_ctz(inside);
      if (depth[lane] > l->depth[places[lane]])
        l->depth[places[lane]] = depth[lane], l->home[places[lane]] = number;
    }
    pairs->count = append(pairs, pairs->count, weighed, places, t);
  }
  for (int i = first; i < pairs->count; ++i)
    pairs->element[i] = number;
}

static bool descend(mf_locator *l, const mf_node *node, const int32_t *runs, int count,
                    int32_t *spare) {
  const int kept = filter(l, node->box, runs, count, spare);
  if (kept > 0 && node->child)
    return descend(l, &l->elements->tree[node->child], spare, kept, spare + kept) &&
           descend(l, &l->elements->tree[node->child + 1], spare, kept, spare + kept);
  for (int32_t i = node->begin; kept > 0 && i < node->end && l->pairs.count <= l->room; ++i) {
    const mf_bounds *b = &l->elements->bounds[i];
    const int met =
        filter(l, (mf_box){{b->lo[0], b->lo[1], b->lo[2]}, {b->hi[0], b->hi[1], b->hi[2]}}, spare,
               kept, spare + kept);
    if (met > 0)
      add_element(l, i, spare + kept, met);
  }
  return l->pairs.count <= l->room;
}

bool MF_TUNED(mf_find_pairs)(mf_locator *l) {
  int count = 0;
  for (int i = l->first; i < l->end; i += MF_LANES)
    l->runs[count++] = i;
  for (int i = l->first; i < l->end; ++i)
    l->home[i] = -1, l->depth[i] = -1;
  l->pairs.count = 0;
  return descend(l, l->elements->tree, l->runs, count, l->runs + count);
}

void MF_TUNED(mf_add_nearest_pairs)(mf_locator *l, int32_t element, const int32_t *places,
                                    int count) {
  const mf_inverse_map m = mf_invert_element(l->elements, &l->elements->list.items[element]);
  mf_pairs *pairs = &l->pairs;
  for (int i = 0; i < count; i += MF_LANES) {
    double x[3][MF_LANES];
    mf_vec t[3];
    for (int a = 0; a < 3; ++a)
      for (int lane = 0; lane < MF_LANES; ++lane)
        x[a][lane] = l->nearest[a][places[i + lane < count ? i + lane : i]];
    mf_map_to_centre_frame(&m, (mf_vec[3]){mf_load(x[0]), mf_load(x[1]), mf_load(x[2])}, t);
    if (is_bent(&m))
      solve(&m, mf_count_from(i) < (double)count, t);
    for (int lane = 0; lane < MF_LANES && i + lane < count; ++lane, ++pairs->count) {
      pairs->element[pairs->count] = element, pairs->place[pairs->count] = places[i + lane];
      for (int a = 0; a < 3; ++a)
        pairs->t[a][pairs->count] = t[a][lane];
    }
  }
}
