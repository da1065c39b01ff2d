#include "field/geometry/far_field.h"

#include "field/jets/saturate.h"

#include <string.h>

mf_far_field mf_far_field_around(const mf_box *box, int rank, const double margin[3]) {
  mf_far_field far_field = {.plain = *box, .clamped = *box, .margin = {1, 1, 1}, .fade_length = 1};
  for (int a = 0; a < rank; ++a) {
    far_field.margin[a] = margin[a];
    far_field.plain.lo[a] -= margin[a];
    far_field.plain.hi[a] += margin[a];
    far_field.clamped.lo[a] -= 1.5 * margin[a];
    far_field.clamped.hi[a] += 1.5 * margin[a];
    far_field.fade_length = mf_greater(far_field.fade_length, 2 * mf_box_side(box, a));
  }
  return far_field;
}

/* Each is a value and its first two derivatives along one axis. */
typedef struct {
  double clamp[3], fade[3];
} profile;

static profile profile_at(const mf_far_field *far_field, int a, double u) {
  const double excess = mf_box_gap(&far_field->plain, a, u), sign = excess < 0 ? -1 : 1;
  if (excess == 0)
    return (profile){{u, 1, 0}, {1, 0, 0}};
  const double length = far_field->fade_length, s = mf_lesser(fabs(excess) / length, 1);
  profile p = {.fade = {1 - s * s * s * (10 + s * (6 * s - 15)),
                        -sign * 30 * s * s * (1 - s) * (1 - s) / length,
                        -60 * s * (1 - s) * (1 - 2 * s) / (length * length)}};
  mf_saturate(excess, far_field->margin[a], p.clamp);
  p.clamp[0] += excess < 0 ? far_field->plain.lo[a] : far_field->plain.hi[a];
  return p;
}

bool mf_far_field_clamp(const mf_far_field *far_field, double *const u[3],
                        const mf_jet_block *block) {
  bool changed = false;
  for (int a = 0; a < 3; ++a) {
    const double lo = far_field->plain.lo[a], hi = far_field->plain.hi[a];
    memcpy(block->x[a], u[a], sizeof(double) * (size_t)block->count);
    for (int i = 0; i < block->count; ++i)
      if (u[a][i] < lo || u[a][i] > hi) {
        block->x[a][i] = profile_at(far_field, a, u[a][i]).clamp[0];
        changed = true;
      }
  }
  return changed;
}

/* The chain and product rules, for the map and the factor of one axis. */
static void fade_along(const profile *p, int a, int order, double *jet, ptrdiff_t stride) {
  const double value = jet[0];
  jet[0] = p->fade[0] * value;
  if (order == 0)
    return;
  double gradient[3];
  for (int b = 0; b < 3; ++b)
    gradient[b] = jet[(MF_GRADIENT + b) * stride];
  const double raw_slope = gradient[a];
  gradient[a] *= p->clamp[1];
  for (int b = 0; b < 3; ++b)
    jet[(MF_GRADIENT + b) * stride] = p->fade[0] * gradient[b] + (b == a) * p->fade[1] * value;
  for (int b = 0; order > 1 && b < 3; ++b)
    for (int c = b; c < 3; ++c) {
      double *h = &jet[mf_hessian_slot(b, c) * stride];
      *h *= p->fade[0] * (b == a ? p->clamp[1] : 1) * (c == a ? p->clamp[1] : 1);
      *h += p->fade[1] * ((b == a) * gradient[c] + (c == a) * gradient[b]);
      if (b == a && c == a)
        *h += p->fade[0] * p->clamp[2] * raw_slope + p->fade[2] * value;
    }
}

void mf_far_field_fade(const mf_far_field *far_field, double *const u[3], int channels,
                       const mf_jet_block *block) {
  for (int a = 0; a < 3; ++a)
    for (int i = 0; i < block->count; ++i) {
      if (mf_box_gap(&far_field->plain, a, u[a][i]) == 0)
        continue;
      const profile p = profile_at(far_field, a, u[a][i]);
      for (int c = 0; c < channels; ++c)
        fade_along(&p, a, block->order, mf_jet_row(block, c, 0) + i, block->stride);
    }
}
