/* In turns, the points are projected on the guide, and the guide is smoothed along their places by
 * local quadratics. */
#include "fits/guide.h"

#include "base/containers/quantile.h"
#include "base/containers/sort.h"
#include "field/systems/regression.h"
#include "surface/cloud/cloud.h"

enum { MOST_POINTS = 5000, FEWEST_POINTS = 12, BLOCK = 40, FEWEST_NEIGHBORS = 5 };

/* In standard deviations of the noise: the least half width of a window, and how much of an open
 * end is replaced by a straight line, since it curls towards the outermost points. */
static const double LEAST_HALF_WIDTH = 4, CURL = 2.5;
/* A point that is left out still has its place from a guide that it has pulled. The cost makes up
 * for that by this many times the share of the noise that the guide follows. */
static const double FEEDBACK = 1.5;
/* In the cost: a wider window wins if it loses no more than the first, and ends the search if it
 * loses the second. */
static const double TIE = 0.01, HOPELESS = 0.3;

/* The points in their order along the guide. */
typedef struct {
  int64_t count;
  double period; /* 0 if it is open */
  mf_vector *x;
  double *places, *errors, *noise, *trust;
  double *rows, *weights; /* scratch */
} ordered;

typedef struct {
  mf_vector x, tangent;
  double variance;
} estimate;

static int64_t wrapped(const ordered *o, int64_t i) { return (i + o->count) % o->count; }

/* Beyond the ends of an open curve it is infinitely far. */
static double place_of(const ordered *o, int64_t i) {
  const double turns = i < 0 ? -1 : i >= o->count;
  return turns == 0      ? o->places[i]
         : o->period > 0 ? o->places[wrapped(o, i)] + turns * o->period
                         : turns * INFINITY;
}

static estimate regress_once(const ordered *o, double place, int neighbors, int64_t left_out) {
  int64_t lo = mf_first_from(o->places, o->count, place), hi = lo;
  double half_width = LEAST_HALF_WIDTH * o->noise[lo < o->count ? lo : lo - 1];
  /* A window that an end cuts short does not reach further on its other side. */
  const int64_t outside = o->period > 0 ? o->count : lo < o->count - lo ? lo : o->count - lo;
  neighbors = (int)fmin(neighbors, fmax(FEWEST_NEIGHBORS, 0.5 * neighbors + (double)outside));
  while (hi - lo < o->count) {
    const double below = place - place_of(o, lo - 1), above = place_of(o, hi) - place;
    if (hi - lo < neighbors)
      half_width = fmax(half_width, 1.1 * fmin(below, above));
    else if (fmin(below, above) >= half_width)
      break;
    below < above ? --lo : ++hi;
  }
  const int count = (int)(hi - lo);
  double total = 0;
  for (int i = 0; i < count; ++i) {
    const double u = (place_of(o, lo + i) - place) / (half_width + 1e-150),
                 cube = 1 - fabs(u * u * u);
    memcpy(o->rows + 3 * i, (double[3]){1, u, u * u}, sizeof(double[3]));
    total += o->weights[i] = wrapped(o, lo + i) == left_out
                                 ? 0
                                 : cube * cube * cube * o->trust[wrapped(o, lo + i)] + 1e-12;
  }
  /* One more row damps the bend, where the points lie too close together to tell it. */
  memcpy(o->rows + 3 * count, (double[3]){0, 0, 1}, sizeof(double[3]));
  o->weights[count] = 1e-4 * total;
  mf_regression r;
  double value[3] = {1, 0, 0}, slope[3] = {0, 1, 0};
  mf_regression_factor(count + 1, 3, o->rows, o->weights, &r);
  mf_regression_solve(&r, value, 1), mf_regression_solve(&r, slope, 1);
  estimate e = {0};
  for (int i = 0; i < count; ++i) {
    const mf_vector row = mf_times(o->weights[i], mf_vector_of(o->rows + 3 * i)),
                    x = o->x[wrapped(o, lo + i)];
    const double share = mf_inner(row, mf_vector_of(value));
    e.x = mf_along(e.x, share, x), e.variance += share * share;
    e.tangent = mf_along(e.tangent, mf_inner(row, mf_vector_of(slope)), x);
  }
  return e;
}

/* Across a gap, a window may be too narrow to be steady. */
static estimate regress(const ordered *o, double place, int neighbors, int64_t left_out) {
  const double most_variance = 2;
  estimate e = regress_once(o, place, neighbors, left_out);
  while (!(e.variance < most_variance) && (neighbors += neighbors / 2) < o->count)
    e = regress_once(o, place, neighbors, left_out);
  return e;
}

/* Minus the log-likelihood of points that are left out, if they lie anywhere along the guide with a
 * local noise. Distances alone would favour a guide that winds through the noise. */
static double cost_of(const ordered *o, int neighbors, double length) {
  const int64_t stride = 1 + o->count * neighbors / 100000;
  double cost = 0, sum = 0, count = 0, total = 0;
  for (int64_t i = 0; i < o->count; i += stride) {
    const estimate e = regress(o, o->places[i], neighbors, i);
    const double error = mf_norm(mf_cross(mf_minus(o->x[i], e.x), mf_unit(e.tangent)));
    sum += fmin(error, 2 * LEAST_HALF_WIDTH * o->noise[i] + length / (double)o->count), count += 1;
    cost += FEEDBACK * e.variance;
    if (count == BLOCK || i + stride >= o->count)
      cost += count * log(sum / count + 1e-12 * length), total += count, sum = count = 0;
  }
  return cost / total + log(length);
}

static bool put_in_order(mf_context *context, const mf_guide *guide, const mf_vectors *points,
                         ordered *o) {
  uint64_t *keys = mf_allocate(context, o->count, sizeof *keys);
  double *places = o->weights;
  if (keys && mf_project_on_guide(context, guide, o->count, points->items, places))
    for (int64_t i = 0; i < o->count; ++i)
      keys[i] = mf_key_of(places[i]);
  int32_t *order = mf_failed(context) ? NULL : mf_sort_order(context, keys, o->count);
  o->period = guide->is_closed * mf_guide_length(guide);
  for (int64_t i = 0; order && i < o->count; ++i) {
    o->x[i] = points->items[order[i]], o->places[i] = places[order[i]];
    o->errors[i] = mf_distance(o->x[i], mf_guide_at(guide, o->places[i]).x);
  }
  const double spacing = mf_guide_length(guide) / (double)o->count;
  for (int64_t i = 0; order && i < o->count; ++i) {
    o->noise[i] = i % (1 + o->count / 200)
                      ? o->noise[i - 1]
                      : mf_local_scatter(o->errors, o->count, i, guide->is_closed);
    o->trust[i] = 1 / (1 + pow(o->errors[i] / (LEAST_HALF_WIDTH * o->noise[i] + spacing), 6));
  }
  free(keys), free(order);
  return !mf_failed(context);
}

static void smooth(mf_context *context, const ordered *o, int neighbors, mf_guide *guide) {
  const int64_t steps = 400 + 12 * o->count / neighbors;
  int64_t first = 0, last = o->count - 1;
  while (first < last / 2 && o->trust[first] < 0.5)
    ++first;
  while (last > o->count / 2 + 1 && o->trust[last] < 0.5)
    --last;
  const double most_cut = 0.1 * (o->places[last] - o->places[first]);
  const double from = o->period > 0 ? 0 : o->places[first] + fmin(most_cut, CURL * o->noise[first]);
  const double to =
      o->period > 0 ? o->period : o->places[last] - fmin(most_cut, CURL * o->noise[last]);
  guide->nodes.count = 0;
  for (int64_t i = 0; i <= steps && !mf_failed(context); ++i) {
    const double share = i == steps && o->period > 0 ? 0 : (double)i / (double)steps;
    const estimate e = regress(o, from + share * (to - from), neighbors, -1);
    mf_extend_guide(context, guide, e.x, e.variance);
  }
}

/* With ever wider windows, each of which irons out what the last has left. `best` gets the winner.
 */
static void search(mf_context *context, const mf_vectors *points, ordered *o, mf_guide *guide,
                   mf_guide *best) {
  double least = INFINITY, cost = 0;
  if (!put_in_order(context, guide, points, o))
    return;
  /* The first path is too coarse to follow the noise, and so measures it best. */
  const double noise = mf_quantile(memcpy(o->weights, o->noise, sizeof(double) * (size_t)o->count),
                                   (int)o->count, 0.25);
  const double least_share = fmin(0.25, 2 * LEAST_HALF_WIDTH * noise / mf_guide_length(guide));
  for (int k = (int)fmax(FEWEST_NEIGHBORS, least_share * (double)o->count);
       k <= o->count / 2 && cost - HOPELESS <= least && mf_progress(context, 0); k += k / 2) {
    for (int round = 0; round < 2; ++round) {
      smooth(context, o, k, guide);
      if (mf_failed(context) || guide->nodes.count < 3 || !put_in_order(context, guide, points, o))
        return;
    }
    const double span = o->places[o->count - 1] - o->places[0];
    cost = cost_of(o, k, fmax(mf_guide_length(guide), span));
    if (cost < least + TIE && MF_RESIZE(context, best->nodes, guide->nodes.count)) {
      memcpy(best->nodes.items, guide->nodes.items,
             sizeof(mf_guide_node) * (size_t)guide->nodes.count);
      best->window = k;
    }
    least = fmin(least, cost);
  }
}

/* Distinct points, spread like all and in an order that depends on their positions alone. */
static bool thin_out(mf_context *context, int64_t count, const mf_vector *points, mf_vectors *kept,
                     double *share) {
  mf_cloud cloud = {0};
  if (mf_cloud_create(context, count, points, NULL, &cloud)) {
    const int64_t all = cloud.tree.count, wanted = all < MOST_POINTS ? all : MOST_POINTS;
    for (int64_t i = 0; i < wanted && !mf_failed(context); ++i)
      (void)MF_PUSH(context, *kept, points[cloud.tree.source[i * all / wanted]]);
    *share = (double)wanted / (double)all;
  }
  mf_cloud_free(&cloud);
  return !mf_failed(context);
}

bool mf_find_guide(mf_context *context, int64_t count, const mf_vector *points, mf_guide *guide) {
  mf_vectors kept = {0};
  mf_guide trial = {0};
  mf_arena *arena = NULL;
  if (thin_out(context, count, points, &kept, &guide->share) && kept.count >= FEWEST_POINTS)
    mf_order_points(context, &kept, &trial);
  ordered o = {kept.count, .x = mf_arena_take(context, &arena, kept.count, sizeof(mf_vector))};
  double **lists[] = {&o.places, &o.errors, &o.noise, &o.trust, &o.rows, &o.weights};
  for (size_t i = 0; i < sizeof lists / sizeof *lists; ++i)
    *lists[i] = mf_arena_take(context, &arena, kept.count + 1, sizeof(double[3]));
  if (trial.nodes.count > 2 && !mf_failed(context))
    search(context, &kept, &o, &trial, guide);
  guide->is_closed = trial.is_closed && guide->nodes.count > 0;
  free(trial.nodes.items);
  free(kept.items);
  mf_arena_free(arena);
  return !mf_failed(context);
}
