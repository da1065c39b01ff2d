#include "field/values/decode.h"

#include "field/jets/dual.h"

static mf_dual unscaled(const mf_channel *channel, const mf_jet_block *block, int row, int i) {
  return mf_dual_along((mf_dual){{channel->offset}}, channel->scale, mf_load_dual(block, row, i));
}

void mf_exponentiate(const mf_channel *channel, const mf_jet_block *block, int row,
                     double divisor) {
  double *values = mf_jet_row(block, row, 0);
  for (int i = 0; i < block->count; ++i) {
    const double value = exp(channel->offset + channel->scale * values[i]) / divisor;
    if (block->order == 0)
      values[i] = value;
    else
      mf_store_dual(
          block, row, i,
          mf_dual_through((double[3]){value, value, value}, unscaled(channel, block, row, i)));
  }
}

/* Turned so that the sine is 0, the angle is the sine over the cosine, to the second order. */
static void find_angles(const mf_transform *t, const mf_channel *sine, const mf_jet_block *block,
                        int row) {
  const double start = t->range[0] < 0 ? -180 : 0, rounding = 1e-9;
  for (int i = 0; i < block->count; ++i) {
    const mf_dual c = unscaled(sine - 1, block, row - 1, i), s = unscaled(sine, block, row, i);
    const double squared = c.at[0] * c.at[0] + s.at[0] * s.at[0];
    mf_dual angle = {{0}};
    if (block->order > 0 && squared > 1e-100) {
      angle =
          mf_dual_along(mf_dual_along(angle, c.at[0] * 180 / M_PI, s), -s.at[0] * 180 / M_PI, c);
      mf_jet_divide(block->order,
                    mf_dual_along(mf_dual_along((mf_dual){{0}}, c.at[0], c), s.at[0], s).at,
                    angle.at);
    }
    double degrees = atan2(s.at[0], c.at[0]) * (180 / M_PI);
    degrees += degrees < start - rounding ? 360 : 0;
    angle.at[0] = mf_greater(degrees, start);
    mf_store_dual(block, row, i, angle);
  }
}

/* True after the last class. A tie goes to the lower one. */
static bool vote(const mf_transform *t, const mf_channel *channel, const mf_jet_block *block,
                 int row, mf_argmax argmax) {
  const double *values = mf_jet_row(block, row, 0), rounding = 1e-9;
  for (int i = 0; i < block->count; ++i) {
    const double indicator = channel->offset + channel->scale * values[i];
    if (channel->component == 0 || indicator > argmax.greatest[i] + rounding)
      argmax.greatest[i] = indicator, argmax.value[i] = t->classes[channel->component];
  }
  const bool is_last = channel->component + 1 == t->class_count;
  for (int slot = 0; is_last && slot < mf_jet_size(block->order); ++slot)
    for (int i = 0; i < block->count; ++i)
      mf_jet_row(block, row, slot)[i] = slot == 0 ? argmax.value[i] : 0;
  return is_last;
}

/* Rounding must not take a value past a bound, or off it. */
static void unscale_within_bounds(const mf_transform *t, const mf_channel *channel,
                                  const mf_jet_block *block, int row) {
  double *values = mf_jet_row(block, row, 0), lo = channel->bounds[0], hi = channel->bounds[1];
  if (t->is_logarithmic) {
    mf_exponentiate(channel, block, row, 1);
    const double *limits = t->bounds == MF_BOUNDS_MANUAL ? t->limits : t->range;
    for (int i = 0; t->bounds != MF_BOUNDS_NONE && i < block->count; ++i)
      values[i] = mf_lesser(mf_greater(values[i], limits[0]), limits[1]);
    return;
  }
  const double offset = channel->offset, scale = channel->scale;
  const double at_lo = scale > 0 ? mf_bound_of(channel, 0) : -INFINITY,
               at_hi = scale > 0 ? mf_bound_of(channel, 1) : INFINITY;
  for (int i = 0; i < block->count; ++i) {
    const double value = mf_lesser(mf_greater(offset + scale * values[i], lo), hi);
    values[i] = values[i] <= at_lo ? lo : values[i] >= at_hi ? hi : value;
  }
  for (int slot = 1; slot < mf_jet_size(block->order); ++slot)
    for (int i = 0; i < block->count; ++i)
      mf_jet_row(block, row, slot)[i] *= scale;
}

mf_decoded mf_decode(const mf_transform *t, const mf_channel *channel, const mf_jet_block *block,
                     int row, mf_argmax argmax) {
  const int c = channel->component;
  if (t->class_count > 0)
    return (mf_decoded){vote(t, channel, block, row, argmax) ? 0 : -1, 0, 1};
  if (t->kind == MF_VALUE_ANGLE) {
    if (c % 2 == 1)
      find_angles(t, channel, block, row);
    return (mf_decoded){c % 2 == 1 ? c / 2 : -1, 0, 1};
  }
  if (!channel->is_bounded)
    return (mf_decoded){c, channel->offset, channel->scale};
  unscale_within_bounds(t, channel, block, row);
  return (mf_decoded){c, 0, 1};
}
