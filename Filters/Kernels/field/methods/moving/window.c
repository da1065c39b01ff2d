#include "field/methods/moving/window.h"

/* A window that is cut off ends this far beyond its farthest sample, in squared distance. */
static const double PAST_FARTHEST = 1.0001;

enum { BY_COUNT = -1, BY_USER = -2, MOST_IN_RADIUS = 1000 };

/* The Gaussian is cut off at this many widths. */
static const double WIDTHS = 3;

int mf_window_room(const mf_geometry *g, int neighbors) {
  const int room = 2 * neighbors + 8;
  return g->options.radius > 0 && room < MOST_IN_RADIUS ? MOST_IN_RADIUS : room;
}

void mf_window_prepare(mf_context *context, mf_arena **arena, const mf_geometry *g,
                       mf_profile profile, int neighbors, mf_window *w) {
  *w = (mf_window){g, context->isa, profile, neighbors, .room = mf_window_room(g, neighbors)};
  w->hits = mf_hits_create(context, arena, w->room + 1);
  w->weights = mf_arena_take(context, arena, w->room + 1, sizeof(double));
}

/* (1 - t)^3 and its derivatives, where t is the squared distance over the squared radius. */
static inline void bell(double t, double g[3]) {
  const double rest = mf_greater(1 - t, 0);
  g[0] = rest * rest * rest, g[1] = -3 * rest * rest, g[2] = 6 * rest;
}

static inline void profile_at(mf_profile profile, double t, double g[3]) {
  bell(profile == MF_GAUSS ? t * t * t * t : t, g);
  if (profile == MF_BELL)
    return;
  if (profile == MF_SHEPARD)
    g[0] = 1, g[1] = g[2] = 0;
  double f[3] = {1 / (t + 1e-15)};
  f[1] = -f[0] * f[0], f[2] = -2 * f[0] * f[1];
  if (profile == MF_GAUSS) {
    g[2] = (16 * t * t * t * t * g[2] + 12 * g[1]) * t * t, g[1] *= 4 * t * t * t;
    f[0] = exp(-WIDTHS * WIDTHS * t), f[1] = -WIDTHS * WIDTHS * f[0],
    f[2] = -WIDTHS * WIDTHS * f[1];
  }
  g[2] = f[2] * g[0] + 2 * f[1] * g[1] + f[0] * g[2], g[1] = f[1] * g[0] + f[0] * g[1],
  g[0] *= f[0];
}

/* The count falls and is convex in the sharpness, so Newton's method rises straight to its root. */
static double solve_count(const mf_window *w) {
  static const double mean_bell[] = {1, 16.0 / 35, 0.25, 16.0 / 105};
  const int rank = w->geometry->frame.rank - w->geometry->is_sheet;
  const double target = fmin(fmax(1.5, mean_bell[rank] * w->neighbors), 0.7 * w->hits.count);
  double sharpness = 0, step = INFINITY;
  for (int i = 0; i < 100 && step > 1e-9 * sharpness; ++i) {
    double count = 0, slope = 0, g[3];
    for (int k = 0; k < w->hits.count; ++k) {
      bell(sharpness * w->hits.distance2[k], g);
      count += g[0], slope += g[1] * w->hits.distance2[k];
    }
    sharpness += step = slope < 0 ? (target - count) / slope : 0;
  }
  return sharpness;
}

static void keep_hits(mf_hits *hits, double limit2) {
  int count = 0;
  for (int k = 0; k < hits->count; ++k) {
    hits->index[count] = hits->index[k], hits->distance2[count] = hits->distance2[k];
    count += hits->distance2[k] <= limit2;
  }
  hits->count = count;
}

/* Finds up to `wanted` samples, and narrows the window to the farthest if there may be more. */
static void search(mf_window *w, const mf_hole *around, int wanted, bool counts) {
  mf_query query = mf_query_nearest(w->position, wanted, 1.3 * w->guess2);
  query.hole = *around;
  query.limit2 = counts ? INFINITY : 1 / w->sharpness;
  const double farthest2 =
      MF_DISPATCH(w->isa, mf_find_nearest)(&w->geometry->tree, &query, &w->hits);

  w->rim = counts ? BY_COUNT : BY_USER;
  if (counts)
    w->sharpness = solve_count(w), w->guess2 = farthest2;
  /* A little beyond the farthest, so that some weight is left where all are equally far. */
  const double least = 1 / (PAST_FARTHEST * farthest2);
  for (int k = 0; w->hits.count == wanted && k < wanted; ++k)
    if (w->hits.distance2[k] == farthest2 && w->sharpness < least)
      w->sharpness = least, w->rim = w->hits.index[k];
}

/* Weights that are a power of the distance do not depend on the window's width. */
static void take_nearest(mf_window *w, const mf_hole *around) {
  mf_query query = mf_query_off_ties(w->position, w->neighbors, 1.3 * w->guess2);
  query.hole = *around;
  w->guess2 = MF_DISPATCH(w->isa, mf_find_nearest)(&w->geometry->tree, &query, &w->hits);
  for (int k = 0; k < w->hits.count; ++k)
    w->hits.distance2[k] = mf_tree_distance2(&w->geometry->tree, w->hits.index[k], w->position);
  w->rim = BY_USER, w->sharpness = 1 / (1.01 * w->guess2 + 1e-16);
}

void mf_window_open(mf_window *w, const mf_hole *around) {
  const mf_geometry *g = w->geometry;
  for (int a = 0; a < 3; ++a)
    w->position[a] = around->centre[a];
  if (w->profile == MF_SHEPARD)
    take_nearest(w, around);
  else
    search(w, around, 2 * w->neighbors + 8, true);
  const double radius = g->options.radius * g->frame.unit * (w->profile == MF_GAUSS ? WIDTHS : 1);
  if (radius * radius * w->sharpness > 1) { /* a radius that holds too few samples widens */
    w->sharpness = 1 / (radius * radius);
    search(w, around, w->room, false);
  }
  keep_hits(&w->hits, 1 / w->sharpness);
  for (int k = 0; k < w->hits.count; ++k) {
    double profile[3];
    profile_at(w->profile, w->sharpness * w->hits.distance2[k], profile);
    w->weights[k] = profile[0] * mf_weight_of(g, w->hits.index[k]);
  }
}

static mf_dual distance2_to(const mf_window *w, int32_t site) {
  mf_dual q = {{0}};
  for (int a = 0; a < w->geometry->frame.rank; ++a) {
    const double d = w->position[a] - w->geometry->tree.x[a][site];
    q.at[0] += d * d, q.at[MF_GRADIENT + a] = 2 * d, q.at[mf_hessian_slot(a, a)] = 2;
  }
  return q;
}

/* Each of Newton's steps on the count makes one more order of derivatives right. */
static mf_dual sharpness_of(const mf_window *w) {
  mf_dual sharpness = {{w->sharpness}};
  if (w->rim >= 0)
    return mf_dual_along((mf_dual){{0}}, 1 / PAST_FARTHEST,
                         mf_dual_power(distance2_to(w, w->rim), -1));
  for (int order = 1; w->rim == BY_COUNT && order <= 2; ++order) {
    mf_dual count = {{0}};
    double slope = 0, g[3];
    for (int k = 0; k < w->hits.count; ++k) {
      const mf_dual t = mf_dual_times(sharpness, distance2_to(w, w->hits.index[k]));
      bell(t.at[0], g);
      count = mf_dual_along(count, 1, mf_dual_through(g, t)), slope += g[1] * w->hits.distance2[k];
    }
    count.at[0] = 0;
    sharpness = mf_dual_along(sharpness, slope < 0 ? -1 / slope : 0, count);
  }
  return sharpness;
}

void mf_window_differentiate(const mf_window *w, mf_dual *weights) {
  const mf_dual sharpness = sharpness_of(w);
  for (int k = 0; k < w->hits.count; ++k) {
    const mf_dual t = mf_dual_times(sharpness, distance2_to(w, w->hits.index[k]));
    double profile[3];
    profile_at(w->profile, t.at[0], profile);
    weights[k] = mf_dual_along((mf_dual){{0}}, mf_weight_of(w->geometry, w->hits.index[k]),
                               mf_dual_through(profile, t));
  }
}
