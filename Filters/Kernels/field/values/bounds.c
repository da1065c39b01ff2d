#include "field/values/bounds.h"

#include "field/geometry/method.h"
#include "field/geometry/ranks.h"
#include "field/geometry/sites.h"
#include "field/jets/dual.h"

/* A band is at most so many times the fit's error wide, and bends it by less than that error. */
static const double BAND = 5;
static const double ROUNDING = 1e-9; /* as a share of the range */
/* A logarithm that swings would give huge values. So it stays below this many times the greatest
 * sample. On a mesh it passes that by at most the second share of the range. */
static const double HEADROOM = 4, HEADROOM_ON_CELLS = 0.019;

/* The least distance from a bound to a sample that is on its inner side. */
static double gap_to(mf_context *context, mf_sampled s, int component, double bound,
                     double inwards) {
  double gap = INFINITY;
  for (int64_t i = 0; i < s.whole->given.count; ++i) {
    const double distance =
        inwards * (s.array->values[i * s.array->components + component] - bound);
    gap = distance > 0 && distance < gap && mf_is_used(s, i) ? distance : gap;
  }
  return mf_team_min(context, mf_team_of(s.whole), gap);
}

static bool is_on_rim(const mf_geometry *g, int64_t site) {
  if (g->method->follows_cells)
    return !g->elements->centres && g->elements->is_on_border[site];
  double u[3];
  mf_site_coordinates(g, site, u);
  bool found = false;
  for (int a = 0; a < 3 && a < g->frame.rank; ++a)
    found |= fmin(u[a] - g->box.lo[a], g->box.hi[a] - u[a]) < ROUNDING;
  return found;
}

static bool meets_only_at_rim(mf_context *context, const mf_geometry *g, const mf_channel *channel,
                              int side) {
  if (channel->range[side] != channel->bounds[side] || channel->scale == 0)
    return false;
  const double bound = mf_bound_of(channel, side);
  bool is_inside = false;
  for (int64_t k = 0; k < mf_own_site_count(g) && !is_inside; ++k) {
    const int64_t site = mf_own_site(g, k);
    is_inside = fabs(channel->values[site] - bound) < 1e-14 && !is_on_rim(g, site);
  }
  return !mf_team_any(context, mf_team_of(g), is_inside);
}

static double limit_of(const mf_transform *t, const mf_channel *channel, int side) {
  if (t->bounds == MF_BOUNDS_SAMPLE_RANGE)
    return channel->range[side];
  if (t->bounds == MF_BOUNDS_NONE)
    return side ? INFINITY : -INFINITY;
  return t->is_logarithmic ? log(mf_greater(t->limits[side], 0)) : t->limits[side];
}

static void leave_headroom(const mf_geometry *g, mf_channel *channel) {
  const double room =
      g->method->follows_cells ? log1p(-HEADROOM_ON_CELLS * expm1(-channel->scale)) : log(HEADROOM);
  if (channel->range[1] + room < channel->bounds[1])
    channel->bounds[1] = channel->range[1] + room, channel->bands[1] = room / 2;
}

void mf_set_bounds(mf_context *context, mf_sampled s, const mf_geometry *support,
                   const mf_transform *t, double error, mf_channel *channels) {
  for (int c = 0; c < t->channel_count; ++c) {
    mf_channel *channel = &channels[c];
    channel->is_bounded = t->bounds != MF_BOUNDS_NONE || t->is_logarithmic;
    for (int side = 0; side < 2; ++side)
      channel->bounds[side] = limit_of(t, channel, side);
    const double widest = fmin(error < 0 ? channel->scale : BAND * error,
                               (channel->bounds[1] - channel->bounds[0]) / 4);
    for (int side = 0; side < 2; ++side) {
      const double bound = channel->bounds[side], inwards = side ? -1 : 1;
      const double gap = isfinite(bound) && inwards * (channel->range[side] - bound) < widest
                             ? gap_to(context, s, c, bound, inwards)
                             : INFINITY;
      const double band = fmin(widest, gap);
      channel->bands[side] =
          band > ROUNDING * channel->scale &&
                  (support->finest || !meets_only_at_rim(context, support, channel, side))
              ? band
              : 0;
    }
    if (t->is_logarithmic)
      leave_headroom(s.geometry, channel);
  }
}

/* 6 t^3 - 8 t^4 + 3 t^5 rises from 0 to 1, and is C2 with 0 before it and with t after it. */
static void bend(const mf_jet_block *block, int row, int i, double bound, double band) {
  const double t = mf_greater((mf_jet_row(block, row, 0)[i] - bound) / band, 0);
  const double jet[3] = {bound + band * t * t * t * (6 - t * (8 - 3 * t)),
                         t * t * (18 - t * (32 - 15 * t)), t * (36 - t * (96 - 60 * t)) / band};
  if (block->order == 0)
    mf_jet_row(block, row, 0)[i] = jet[0];
  else
    mf_store_dual(block, row, i, mf_dual_through(jet, mf_load_dual(block, row, i)));
}

void mf_apply_bounds(const mf_channel *channel, const mf_jet_block *block, int row) {
  const double *values = mf_jet_row(block, row, 0);
  for (int side = 0; side < 2 && channel->is_bounded && channel->scale > 0; ++side) {
    const double bound = mf_bound_of(channel, side), inwards = side ? -1 : 1,
                 band = channel->bands[side] / channel->scale;
    for (int i = 0; isfinite(bound) && i < block->count; ++i)
      if (inwards * (values[i] - bound) < (band > 0 ? band : -100 * ROUNDING))
        bend(block, row, i, bound, inwards * (band > 0 ? band : 1));
  }
}
