/* Patane's distortion map (Section 4). Distances run from the corners of one level set to the
 * segments or triangles of the other. Between corners alone, as in the paper, close levels would
 * show the size of the cells. */
#include "meshless/level_set_coverage.h"

#include "base/parallel.h"
#include "design/features.h"
#include "design/simplices.h"

enum { AFFORDABLE = 1500000 /* crossings */, TRIED = 12, MOST_PARTS = 1 << 20 };

/* A triangle, or a segment whose last two corners are the same. */
typedef struct {
  mf_vector corners[3];
} facet;

typedef struct {
  MF_LIST(facet) facets;
  mf_cloud middles;
} level_set;

typedef struct {
  const level_set *from, *to;
  double *distances;
} comparison;

int mf_affordable_parts(const mf_persistence *p, int parts) {
  double spans = 0;
  mf_simplex s;
  for (int64_t i = 0; p->highest > p->lowest && i < mf_simplex_count(p->complex); ++i)
    spans += mf_load_simplex(p, i, &s) ? s.hi - s.lo : 0;
  while (parts > 16 && (spans * parts > AFFORDABLE || parts > 4096))
    parts /= 2;
  return parts;
}

static bool cut(mf_context *context, const mf_complex *c, const mf_simplex *s, double level,
                level_set *set) {
  mf_vector x[4] = {{0}};
  int count = 0;
  for (int a = 0; a <= c->dimension; ++a)
    for (int b = 0; s->values[a] < level && b <= c->dimension; ++b)
      if (s->values[b] >= level) {
        const mf_vector from = mf_vertex_position(c, s->corners[a]);
        x[count++] = mf_along(from, (level - s->values[a]) / (s->values[b] - s->values[a]),
                              mf_minus(mf_vertex_position(c, s->corners[b]), from));
      }
  return count < 2 || (MF_PUSH(context, set->facets, (facet){{x[0], x[1], x[1 + (count > 2)]}}) &&
                       (count < 4 || MF_PUSH(context, set->facets, (facet){{x[3], x[2], x[1]}})));
}

static double distance_to_facet(const facet *f, mf_vector x) {
  const mf_vector *c = f->corners;
  const mf_vector normal = mf_unit(mf_cross(mf_minus(c[1], c[0]), mf_minus(c[2], c[0])));
  double least = INFINITY;
  bool is_over = true;
  for (int k = 0; k < 3; ++k) {
    const mf_vector side = mf_minus(c[(k + 1) % 3], c[k]), offset = mf_minus(x, c[k]);
    const double along = mf_inner(offset, side) / (mf_inner(side, side) + 1e-300);
    least = mf_lesser(least, mf_norm(mf_along(offset, -mf_greater(0, mf_lesser(along, 1)), side)));
    is_over &= mf_inner(mf_cross(side, offset), normal) > 0;
  }
  return is_over ? fabs(mf_inner(mf_minus(x, c[0]), normal)) : least;
}

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  return mf_finder_create(context, arena, &((const comparison *)job)->to->middles, 16 * TRIED);
}

/* Only the greatest distance counts. So one that is not the greatest yet can stay an upper bound,
 * and the others are checked against many more facets. */
static void compare(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const comparison *j = job;
  const mf_cloud *middles = &j->to->middles;
  mf_finder *finder = scratch;
  double greatest = 0;
  const facet *nearest = j->to->facets.items;
  for (int64_t i = 3 * begin; i < 3 * end; ++i) {
    const mf_vector x = j->from->facets.items[j->from->middles.tree.source[i / 3]].corners[i % 3];
    double least = distance_to_facet(nearest, x);
    for (int tried = TRIED; least > greatest && tried <= 16 * TRIED; tried *= 16) {
      mf_find_around(finder, mf_cloud_from_world(middles, x), tried);
      for (int k = 0; k < finder->hits.count && least > greatest; ++k) {
        const facet *f = &j->to->facets.items[middles->tree.source[finder->hits.index[k]]];
        const double distance = distance_to_facet(f, x);
        if (distance < least)
          least = distance, nearest = f;
      }
    }
    greatest = mf_greater(greatest, least);
  }
  j->distances[begin / 1024] = greatest;
}

static double distance_from(mf_context *context, const level_set *from, const level_set *to) {
  const int64_t count = from->middles.tree.count;
  comparison j = {from, to, mf_allocate(context, count / 1024 + 1, sizeof(double))};
  double greatest = 0;
  if (j.distances && mf_parallel_for(context, (mf_loop){count, 1024, &j, prepare, compare}))
    for (int64_t i = 0; i * 1024 < count; ++i)
      greatest = fmax(greatest, j.distances[i]);
  free(j.distances);
  return greatest;
}

static void index_facets(mf_context *context, level_set *set) {
  mf_cloud_free(&set->middles);
  set->middles = (mf_cloud){0};
  mf_vector *middles = mf_allocate(context, set->facets.count, sizeof *middles);
  bool is_point = true;
  for (int64_t i = 0; middles && i < set->facets.count; ++i) {
    const mf_vector *c = set->facets.items[i].corners;
    middles[i] = mf_times(0.25, mf_plus(mf_along(c[1], 2, c[0]), c[2]));
    is_point &= mf_distance(middles[i], middles[0]) == 0;
  }
  if (middles && !is_point)
    mf_cloud_create(context, set->facets.count, middles, NULL, &set->middles);
  free(middles);
}

/* The simplices that level j crosses are listed from starts[j] to starts[j + 1]. */
static int64_t *list_crossings(mf_context *context, const mf_persistence *p, int parts,
                               int64_t *starts) {
  int64_t *list = NULL;
  for (int pass = 0; pass < 2 && !mf_failed(context); ++pass) {
    mf_simplex s;
    for (int64_t i = 0; i < mf_simplex_count(p->complex); ++i)
      for (int j = mf_load_simplex(p, i, &s) ? mf_first_level(&s, parts) : parts;
           j < parts && j <= mf_last_level(&s, parts); ++j)
        list ? list[--starts[j]] = i : ++starts[j];
    for (int j = 1; !pass && j <= parts; ++j)
      starts[j] += starts[j - 1];
    if (!pass && mf_fits_machine(context, 8.0 * (double)starts[parts], "Use fewer parts: this map"))
      list = mf_allocate(context, starts[parts], sizeof *list);
  }
  return list;
}

static void sweep(mf_context *context, const mf_persistence *p, int parts, double *distances) {
  int64_t *starts = mf_allocate_zeroed(context, parts + 1, sizeof *starts);
  int64_t *list = starts ? list_crossings(context, p, parts, starts) : NULL;
  level_set sets[2] = {0};
  for (int j = 1; list && j < parts && mf_step(context, (double)j / parts, (double)j / parts);
       ++j) {
    level_set *upper = &sets[j % 2], *lower = &sets[1 - j % 2];
    upper->facets.count = 0;
    mf_simplex s;
    for (int64_t k = starts[j]; k < starts[j + 1] && !mf_failed(context); ++k)
      if (mf_load_simplex(p, list[k], &s))
        cut(context, p->complex, &s, (double)j / parts, upper);
    index_facets(context, upper);
    if (!isnan(distances[j - 1]))
      distances[j - 1] =
          mf_failed(context) || !lower->middles.tree.count || !upper->middles.tree.count
              ? NAN
              : fmax(distance_from(context, lower, upper), distance_from(context, upper, lower));
  }
  for (int k = 0; k < 2; ++k)
    free(sets[k].facets.items), mf_cloud_free(&sets[k].middles);
  free(list);
  free(starts);
}

mf_status mf_level_set_distortion(mf_context *context, const mf_persistence *p, int parts,
                                  double *levels, double *distances) {
  if (!mf_begin(context) ||
      !mf_require(context, p && levels && distances, MF_INVALID_ARGUMENT,
                  "The persistence or a place for a result is null.") ||
      !mf_require(context, parts >= 2 && parts <= MOST_PARTS, MF_INVALID_ARGUMENT,
                  "The number of parts is %d. Use 2 to %d.", parts, MOST_PARTS) ||
      !mf_check_varies(context, p) || !mf_step(context, 0, 0))
    return mf_end(context);
  const double width = (p->highest - p->lowest) / parts;
  for (int j = 0; j < parts; ++j)
    levels[j] = p->lowest + (j + 0.5) * width, distances[j] = j + 1 < parts ? 0 : NAN;
  mf_critical_points *points = mf_features_of(context, p, -1);
  for (int64_t i = 0; points && i < 2 * points->list.count; ++i) {
    const double place = (points->list.items[i / 2].point.value - p->lowest) / width;
    distances[(int)fmin(fmax(0, place + (i % 2 ? 1e-9 : -1e-9)), parts - 1)] = NAN;
  }
  if (points)
    sweep(context, p, parts, distances);
  mf_critical_points_destroy(points);
  return mf_end(context);
}
