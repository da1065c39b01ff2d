#include "field/geometry/channel.h"

#include "field/geometry/ranks.h"

static bool find_trend(mf_context *context, const mf_geometry *g, mf_channel *channel) {
  for (int a = 0; a < g->frame.rank; ++a) {
    /* The values have mean 0, but only to the rounding of their offset. */
    mf_fixed_sum product = 0, position = 0, value = 0;
    for (int64_t k = 0; k < mf_own_site_count(g); ++k) {
      const int64_t i = mf_own_site(g, k);
      mf_fixed_sum_add(&product, g->tree.x[a][i] * channel->values[i]);
      mf_fixed_sum_add(&position, g->tree.x[a][i]);
      mf_fixed_sum_add(&value, channel->values[i]);
    }
    double sums[3];
    mf_reduce_fixed_sums(context, mf_team_of(g), (mf_fixed_sum[]){product, position, value}, 3,
                         sums);
    const double n = (double)g->sites, covariance = (sums[0] - sums[1] * sums[2] / n) / n;
    for (int b = 0; b < g->frame.rank; ++b)
      channel->trend[b] += g->trend_matrix[b][a] * covariance;
  }
  return !mf_failed(context);
}

static bool normalise(mf_context *context, const mf_geometry *g, mf_channel *channel) {
  const int64_t own = mf_own_site_count(g);
  const double lo = channel->range[0], hi = channel->range[1], unit = hi > lo ? hi - lo : 1;
  mf_fixed_sum sum = 0;
  int64_t at_lowest = 0, at_highest = 0;
  for (int64_t k = 0; k < own; ++k) {
    const double value = channel->values[mf_own_site(g, k)];
    mf_fixed_sum_add(&sum, (value - lo) / unit);
    at_lowest += value == lo, at_highest += value == hi;
  }
  double total = 0;
  mf_reduce_fixed_sums(context, mf_team_of(g), &sum, 1, &total);
  channel->extreme_counts[0] = (double)at_lowest, channel->extreme_counts[1] = (double)at_highest;
  channel->scale = hi - lo;
  channel->offset = lo + channel->scale * (total / (double)g->sites);
  channel->lowest = (lo - channel->offset) / unit;
  for (int64_t k = 0; k < own; ++k) {
    double *value = &channel->values[mf_own_site(g, k)];
    *value = (*value - channel->offset) / unit;
  }
  return mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, channel->extreme_counts, 2);
}

bool mf_channel_load(mf_context *context, const mf_geometry *g, const mf_positions *given,
                     const mf_array *array, mf_channel *channel) {
  const mf_payload payload = {given->count ? array->values + channel->component : NULL,
                              array->components, given->weights, channel->is_label};
  if (!mf_move_to_sites(context, g, payload, &channel->values, NULL))
    return false;
  double lo = INFINITY, hi = -INFINITY;
  for (int64_t k = 0; k < mf_own_site_count(g); ++k) {
    const double value = channel->values[mf_own_site(g, k)]; /* a mean may have overflowed */
    lo = mf_lesser(value, lo);
    hi = mf_greater(isnan(value) ? INFINITY : value, hi);
  }
  channel->range[0] = lo = mf_team_min(context, mf_team_of(g), lo);
  channel->range[1] = hi = mf_team_max(context, mf_team_of(g), hi);
  if (channel->is_label) {
    channel->scale = 1;
    return !mf_failed(context);
  }
  if (!(hi - lo < 1e290))
    return mf_fail(context, MF_INVALID_DATA,
                   "The values of '%s' run from %g to %g, which is too far to compute with. Scale "
                   "them, or mark missing values as NaN.",
                   array->name ? array->name : "the array", lo, hi);
  return !mf_failed(context) && normalise(context, g, channel) &&
         (g->is_lattice || find_trend(context, g, channel));
}

mf_channel *mf_copy_channels(mf_context *context, const mf_geometry *g, const mf_channel *channels,
                             int count) {
  mf_channel *copies = mf_duplicate(context, channels, count, sizeof *channels);
  for (int c = 0; copies && c < count; ++c) {
    double *values = copies[c].values = mf_allocate_sparse(context, g->sites, sizeof *values);
    for (int64_t k = 0; values && k < mf_own_site_count(g); ++k)
      values[mf_own_site(g, k)] = channels[c].values[mf_own_site(g, k)];
  }
  return copies;
}

void mf_free_values(mf_channel *channels, int count) {
  for (int c = 0; c < count; ++c) {
    free(channels[c].values);
    channels[c].values = NULL;
  }
}
