/* Where the centres go. */
#include "design/approximation/approximator.h"

#include "base/containers/hash.h"

#include "base/containers/sort.h"

enum { SAMPLED = 8000, DRAWN = 3 };

/* From a position to the nearest of the centres from `first` on. */
static double gap_at(const mf_approximator *a, mf_vector x, int64_t first) {
  double least = INFINITY;
  for (int64_t j = first; j < a->centres.count; ++j) {
    const mf_vector d = mf_minus(a->x[a->centres.items[j]], x);
    least = mf_lesser(least, mf_inner(d, d));
  }
  return sqrt(least);
}

bool mf_add_centre(mf_context *context, mf_approximator *a, int32_t point) {
  /* A vertex of the grid under bare samples may be one of them. */
  return a->marks[point].is_centre || (a->first_sample > 0 && gap_at(a, a->x[point], 0) < 1e-8) ||
         (a->marks[point].is_centre = MF_PUSH(context, a->centres, point));
}

void mf_drop_centres(mf_approximator *a, int64_t kept) {
  while (a->centres.count > kept)
    a->marks[a->centres.items[--a->centres.count]].is_centre = false;
}

static int32_t sampled(const mf_approximator *a, int64_t i) {
  const double place = ((double)i + mf_hash_uniform((uint64_t)i)) / SAMPLED;
  return a->samples.items[(int64_t)(place * (double)a->samples.count)];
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

/* The samples that are nearest to one centre. */
typedef struct {
  int32_t count, worst[2], drawn[DRAWN]; /* the worst below and above, and some at random */
  int32_t farthest;
  double radius, signal; /* the sum of the products of the residuals of neighbours */
} region;

static region *survey(mf_context *context, const mf_approximator *a) {
  region *regions = mf_allocate_zeroed(context, a->centres.count, sizeof *regions);
  for (int64_t i = 0; regions && i < a->samples.count; ++i) {
    const int32_t v = a->samples.items[i];
    region *r = &regions[a->owners[v]];
    const int32_t place =
        r->count < DRAWN ? r->count : (int32_t)(mf_hash_uniform((uint64_t)i) * (r->count + 1));
    if (place < DRAWN)
      r->drawn[place] = v;
    for (int side = 0; side < 2; ++side)
      if (r->count == 0 || (a->residuals[v] > a->residuals[r->worst[side]]) == side)
        r->worst[side] = v;
    const double distance = mf_distance(a->x[v], a->x[a->centres.items[a->owners[v]]]);
    if (r->count == 0 || distance > r->radius * (1 + 1e-7))
      r->farthest = v, r->radius = distance;
    r->signal += a->residuals[v] * a->residuals[a->partners[v]];
    ++r->count;
  }
  return regions;
}

/* The worst samples come first. One that is nearer to a new centre than to the old ones is passed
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
    if (r->count == 0)
      continue;
    if (fabs(a->residuals[v]) <= limit)
      break;
    if (a->marks[v].is_centre) /* it needs help */
      v = a->marks[a->partners[v]].is_centre ? r->farthest : a->partners[v];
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
    if (a->marks[a->rows.items[i]].times_worst > 0 &&
        fabs(a->residuals[a->rows.items[i]]) > 0.2 * limit)
      a->rows.items[kept++] = a->rows.items[i];
    else
      a->marks[a->rows.items[i]].times_worst = 0;
  a->rows.count = kept;
  if (regions && MF_RESERVE(context, a->rows, kept + (DRAWN + 2) * a->centres.count)) {
    for (const region *r = regions; r < regions + a->centres.count; ++r)
      for (int k = 0; r->count > 0 && k < DRAWN + 2 && k < r->count + 2; ++k) {
        const int32_t v = k < 2 ? r->worst[k] : r->drawn[k - 2];
        if (a->marks[v].times_worst == 0)
          a->rows.items[a->rows.count++] = v;
        a->marks[v].times_worst +=
            k < 2 && fabs(a->residuals[v]) > limit && a->marks[v].times_worst < 6;
      }
    add_at_worst(context, a, regions, count, limit);
  }
  free(regions);
  return !mf_failed(context);
}

bool mf_split_regions(mf_context *context, mf_approximator *a, int64_t count) {
  const int64_t old = a->centres.count;
  region *regions = survey(context, a);
  uint64_t *keys = regions ? mf_allocate(context, old, sizeof *keys) : NULL;
  for (int64_t i = 0; keys && i < old; ++i)
    keys[i] = mf_key_of(-regions[i].signal);
  int32_t *order = keys ? mf_sort_order(context, keys, old) : NULL;
  for (int64_t i = 0; order && i < old && a->centres.count < old + count && !mf_failed(context);
       ++i) {
    const region *r = &regions[order[i]];
    if (r->count > 0 && gap_at(a, a->x[r->farthest], old) > 0.7 * r->radius)
      mf_add_centre(context, a, r->farthest);
  }
  for (int64_t i = 0; i < a->rows.count; ++i) /* noise is averaged by equal weights */
    a->marks[a->rows.items[i]].times_worst = 0;
  a->rows.count = 0;
  free(order), free(keys), free(regions);
  return !mf_failed(context);
}
