/* Each lane solves the normal equations of one fit. Their entries are the samples' moments. */
#include "base/lanes.h"
#include "field/methods/hermite/nodal.h"

typedef struct {
  mf_cubic_fits *fits;
  int lane, terms;
  mf_vec axes[3][3]; /* in which the samples are round */
  mf_vec total;      /* of the weights */
  mf_vec normal[MF_CUBIC_TERMS][MF_CUBIC_TERMS], inverse_pivots[MF_CUBIC_TERMS];
  mf_vec sides[MF_MAX_CHANNELS][MF_CUBIC_TERMS];
} systems;

MF_INLINE mf_vec at(const systems *s, const mf_lane_values across) {
  return mf_load(across + s->lane);
}

MF_INLINE mf_vec inner(const mf_vec p[3], const mf_vec q[3]) {
  return p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
}

/* The inverse Cholesky factor of the samples' spread. A direction without any gets an axis of 0. */
static void find_axes(systems *s) {
  const mf_cubic_fits *f = s->fits;
  mf_vec spread[3][3] = {{{0}}};
  for (int i = 0; i < f->count; ++i)
    MF_UNROLLED_FOR (int k = 0; k < 9; ++k)
      spread[k / 3][k % 3] += at(s, f->weights[i]) * at(s, f->x[i][k / 3]) * at(s, f->x[i][k % 3]);
  for (int a = 0; a < 3; ++a) {
    mf_vec *axis = s->axes[a];
    for (int k = 0; k < 3; ++k) {
      axis[k] = mf_splat(k == a);
      for (int b = 0; b < a; ++b)
        axis[k] -= inner(s->axes[b], spread[a]) * s->axes[b][k];
    }
    const mf_vec variance = inner(
        axis, (mf_vec[3]){inner(spread[0], axis), inner(spread[1], axis), inner(spread[2], axis)});
    const mf_vec scale = mf_keep(variance > 1e-14 * spread[a][a] + 1e-28,
                                 mf_inverse_sqrt(mf_abs(variance) + 1e-300));
    for (int k = 0; k < 3; ++k)
      axis[k] *= scale;
  }
}

MF_INLINE void add_up(int rank, systems *s) {
  const mf_cubic_fits *f = s->fits;

  const int depth = rank == 3 ? 6 : 0, terms = rank == 3 ? MF_CUBIC_TERMS : 10;
  mf_vec sums[MF_MAX_TERMS], weighted[MF_CUBIC_TERMS];
  memset(sums, 0, sizeof sums);
  memset(s->sides, 0, sizeof *s->sides * (size_t)f->channel_count);
  for (int i = 0; i < f->count; ++i) {
    const mf_vec x[3] = {at(s, f->x[i][0]), at(s, f->x[i][1]), at(s, f->x[i][2])};
    const mf_vec u[3] = {inner(s->axes[0], x), inner(s->axes[1], x), inner(s->axes[2], x)};
    mf_vec plane = at(s, f->weights[i]);
    MF_UNROLLED_FOR (int z = 0; z <= depth; ++z, plane *= u[2]) {
      mf_vec row = plane;
      MF_UNROLLED_FOR (int y = 0; y <= 6 - z; ++y, row *= u[1]) {
        mf_vec product = row;
        MF_UNROLLED_FOR (int k = 0; k <= 6 - z - y; ++k, product *= u[0]) {
          sums[mf_monomial_number(rank, k, y, z)] += product;
          if (k + y + z <= 3)
            weighted[mf_monomial_number(rank, k, y, z)] = product;
        }
      }
    }
    for (int c = 0; c < f->channel_count; ++c) {
      const mf_vec value = at(s, f->values[c][i]);
      MF_UNROLLED_FOR (int t = 0; t < terms; ++t)
        s->sides[c][t] += weighted[t] * value;
    }
  }
  s->total = sums[0] + 1e-30;
  for (int t = 0; t < s->terms; ++t)
    for (int k = t; k < s->terms; ++k)
      s->normal[t][k] = sums[f->products[t][k]];
}

/* A term that the earlier ones nearly determine is dropped. */
static void eliminate(systems *s) {
  const mf_cubic_fits *f = s->fits;
  mf_vec squares[MF_CUBIC_TERMS];
  for (int t = 0; t < s->terms; ++t)
    squares[t] = s->normal[t][t];
  for (int t = 0; t < s->terms; ++t) {
    const mf_vec *row = s->normal[t];
    const double least = t <= f->rank ? 1e-12 : f->tuning->least_nodal_pivot;
    const mf_mask is_kept = (row[t] > least * squares[t] + 1e-20 * s->total) &
                            (at(s, f->first_term) <= (double)t) & (at(s, f->end_term) > (double)t);
    const mf_vec inverse = s->inverse_pivots[t] = mf_keep(is_kept, 1 / (mf_abs(row[t]) + 1e-300));
    for (int below = t + 1; below < s->terms; ++below) {
      const mf_vec factor = inverse * row[below];
      for (int k = below; k < s->terms; ++k)
        s->normal[below][k] -= factor * row[k];
    }
  }
}

static void solve(systems *s, int channel) {
  const mf_cubic_fits *f = s->fits;
  struct mf_cubic_fit *fit = &s->fits->fits[channel];
  mf_vec *side = s->sides[channel], left = {0}, lo = mf_splat(INFINITY), hi = -lo;
  for (int i = 0; i < f->count; ++i) {
    const mf_vec value = at(s, f->values[channel][i]),
                 far = mf_keep(at(s, f->is_nearest[i]) == 0, mf_splat(INFINITY));
    left += at(s, f->weights[i]) * value * value;
    lo = mf_min(lo, value + far), hi = mf_max(hi, value - far);
  }
  mf_store(fit->lo + s->lane, lo), mf_store(fit->hi + s->lane, hi);
  for (int t = 0; t < s->terms; ++t) {
    const mf_vec share = side[t] * s->inverse_pivots[t];
    left -= share * side[t];
    if (t == 0 || t + 1 == mf_term_count(f->rank, 2))
      mf_store((t ? fit->misfit : fit->variation) + s->lane,
               mf_sqrt(mf_max(left, mf_splat(0)) / s->total));
    for (int k = t + 1; k < s->terms; ++k)
      side[k] -= share * s->normal[t][k];
  }
  for (int t = s->terms - 1; t >= 0; --t) {
    side[t] *= s->inverse_pivots[t];
    for (int k = 0; k < t; ++k)
      side[k] -= s->normal[k][t] * side[t];
  }
  mf_store(fit->value + s->lane, side[0]);
  for (int k = 0; k < 3; ++k)
    mf_store(fit->gradient[k] + s->lane,
             side[1] * s->axes[0][k] + side[2] * s->axes[1][k] + side[3] * s->axes[2][k]);
}

void MF_TUNED(mf_fit_cubics)(mf_cubic_fits *fits) {
  systems s;
  s.fits = fits, s.terms = mf_term_count(fits->rank, 3);
  for (s.lane = 0; s.lane < MF_PAD; s.lane += MF_LANES) {
    find_axes(&s);
    fits->rank == 3 ? add_up(3, &s) : add_up(2, &s);
    eliminate(&s);
    for (int c = 0; c < fits->channel_count; ++c)
      solve(&s, c);
  }
}
