/* Where a surface has a second sheet, the point that is nearest in x and y is often on that one,
 * and so is no neighbour in space. */
#include "meshless/height_field.h"

#include "base/algebra/vector.h"
#include "base/containers/hash.h"
#include "base/containers/quantile.h"
#include "base/containers/sort.h"
#include "base/ties.h"
#include "search/neighbors.h"

enum { MOST_POINTS = 20000, MOST_QUERIES = 2000, NEIGHBORS = 8 };

/* Of the points. A closed shape has about 0.4, and a town with its walls under 0.1. */
static const double MOST_STACKED = 0.1;

/* A share of the finite points, chosen by their places and not by their order. */
static mf_vector *thin(mf_context *context, int64_t count, const double *points, int *kept) {
  mf_vector *sample = mf_allocate(context, 2LL * MOST_POINTS, sizeof *sample);
  const double share = (double)MOST_POINTS / (double)count;
  *kept = 0;
  for (const double *p = points; sample && p < points + 3 * count && *kept < 2 * MOST_POINTS;
       p += 3)
    if (isfinite(p[0] + p[1] + p[2]) &&
        mf_hash_uniform(mf_key_of(p[0]) + 3 * mf_key_of(p[1]) + 7 * mf_key_of(p[2])) < share)
      sample[(*kept)++] = mf_vector_of(p);
  return sample;
}

/* Along each axis, without the outermost points. */
static mf_vector measure(mf_context *context, const mf_vector *sample, int count) {
  double extents[3] = {0}, *values = mf_allocate(context, count, sizeof *values);
  for (int a = 0; values && a < 3; ++a) {
    for (int i = 0; i < count; ++i)
      values[i] = MF_TRIPLE(sample[i])[a];
    extents[a] =
        mf_select(values, count, count - 1 - count / 50) - mf_select(values, count, count / 50);
  }
  free(values);
  return mf_vector_of(extents);
}

/* False if the points lie along a line on the map, as those of a section do. */
static bool covers_area(const mf_vector *sample, int count) {
  mf_vector mean = {0};
  double xx = 0, xy = 0, yy = 0;
  for (int i = 0; i < count; ++i)
    mean = mf_along(mean, 1.0 / count, sample[i]);
  for (int i = 0; i < count; ++i) {
    const mf_vector d = mf_minus(sample[i], mean);
    xx += d.x * d.x, xy += d.x * d.y, yy += d.y * d.y;
  }
  return xx * yy - xy * xy > 1e-6 * (xx + yy) * (xx + yy);
}

static bool build(mf_context *context, const mf_vector *sample, int count, double z_scale,
                  mf_tree *tree) {
  if (!mf_tree_allocate(context, tree, count))
    return false;
  for (int i = 0; i < count; ++i) {
    tree->x[0][i] = sample[i].x, tree->x[1][i] = sample[i].y, tree->x[2][i] = z_scale * sample[i].z;
    tree->source[i] = i;
  }
  return mf_tree_build(context, tree, MF_TREE_BUCKET);
}

static double find_stacked_share(mf_context *context, const mf_vector *sample, int count) {
  mf_tree map = {0}, space = {0};
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, NEIGHBORS + 1);
  int queries = 0, stacked = 0;
  const bool ok = !mf_failed(context) && build(context, sample, count, 0, &map) &&
                  build(context, sample, count, 1, &space);
  for (int i = 0; ok && i < count; i += count / MOST_QUERIES + 1, ++queries) {
    const mf_vector p = sample[map.source[i]];
    const mf_query around = mf_query_nearest(MF_TRIPLE(p), NEIGHBORS + 1, 0);
    const mf_query above = mf_query_nearest((double[]){p.x, p.y, 0}, 2, 0);
    const double radius2 = MF_DISPATCH(context->isa, mf_find_nearest)(&space, &around, &hits);
    MF_DISPATCH(context->isa, mf_find_nearest)(&map, &above, &hits);
    double farthest = 0;
    for (int k = 0; k < hits.count; ++k)
      farthest = fmax(farthest, mf_distance(sample[map.source[hits.index[k]]], p));
    stacked += farthest * farthest > MF_BEYOND_ROUNDING * radius2;
  }
  mf_tree_free(&map), mf_tree_free(&space), mf_arena_free(arena);
  return ok ? (double)stacked / queries : 1;
}

static bool judge(mf_context *context, mf_vector *sample, int count, bool allows_cover) {
  const mf_vector extent = measure(context, sample, count), first = sample[0];
  const double width = fmax(extent.x, extent.y);
  bool varies = false;
  for (int i = 0; i < count; ++i)
    varies |= sample[i].z != first.z;
  if (!(width > 0) || !varies)
    return false;
  /* Metres over degrees would make cliffs of all slopes. */
  const double z_scale = fmin(1, width / (2 * extent.z));
  for (int i = 0; i < count; ++i) {
    sample[i] = mf_times(1 / width, mf_minus(sample[i], first));
    sample[i].z *= z_scale;
  }
  return covers_area(sample, count) && ((allows_cover && z_scale == 1) ||
                                        find_stacked_share(context, sample, count) < MOST_STACKED);
}

mf_status mf_is_height_field(mf_context *context, int64_t count, const double *points,
                             int allows_cover, int *result) {
  if (!mf_begin(context) ||
      !mf_require(context, result && count >= 0 && (points || count == 0), MF_INVALID_ARGUMENT,
                  "The test for a height field needs points and a place for its result."))
    return mf_end(context);
  int kept = 0;
  mf_vector *sample = count > 0 ? thin(context, count, points, &kept) : NULL;
  *result = kept > NEIGHBORS + 1 && judge(context, sample, kept, allows_cover);
  free(sample);
  return mf_end(context);
}
