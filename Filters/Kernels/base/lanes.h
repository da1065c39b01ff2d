/* A vector of doubles as wide as the instruction set that this file is compiled for. */
#ifndef MF_BASE_LANES_H
#define MF_BASE_LANES_H

#include "base/dispatch.h"

#include <math.h>
#include <stdint.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

#if defined(MF_LANES_AVX512)
#define MF_LANES 8
#define MF_TUNED(name) name##_avx512
#define MF_LIBMVEC(name) "_ZGVeN8v_" #name
#elif defined(MF_LANES_AVX2)
#define MF_LANES 4
#define MF_TUNED(name) name##_avx2
#define MF_LIBMVEC(name) "_ZGVdN4v_" #name
#else
#define MF_LANES 2
#define MF_TUNED(name) name##_baseline
#define MF_LIBMVEC(name) "_ZGVbN2v_" #name
#endif

#ifdef MF_SANITIZED /* with checks in every copy, compiling would take minutes */
#define MF_INLINE static inline
#define MF_UNROLLED_FOR(...) for (__VA_ARGS__)
#else
#define MF_INLINE static inline __attribute__((always_inline))
#define MF_UNROLLED_FOR(...) _Pragma("GCC unroll 10") for (__VA_ARGS__)
#endif

typedef double mf_vec __attribute__((vector_size(8 * MF_LANES), aligned(8)));
typedef int32_t mf_indices __attribute__((vector_size(4 * MF_LANES), aligned(4)));
typedef int64_t mf_mask __attribute__((vector_size(8 * MF_LANES)));

MF_INLINE mf_vec mf_load(const double *from) { return *(const mf_vec *)from; }
MF_INLINE void mf_store(double *to, mf_vec v) { *(mf_vec *)to = v; }
MF_INLINE mf_vec mf_splat(double x) { return x - (mf_vec){0}; }
MF_INLINE mf_vec mf_keep(mf_mask where, mf_vec v) { return (mf_vec)(where & (mf_mask)v); }
MF_INLINE mf_vec mf_abs(mf_vec v) { return (mf_vec)((mf_mask)v & INT64_MAX); }
MF_INLINE int mf_floor_lanes(int index) { return index & -MF_LANES; }

/* first, first + 1, ... */
MF_INLINE mf_vec mf_count_from(int first) {
  static const double offsets[MF_PAD] = {0, 1, 2, 3, 4, 5, 6, 7};
  return mf_load(offsets) + (double)first;
}

MF_INLINE mf_indices mf_indices_from(int32_t first) {
  static const int32_t offsets[MF_PAD] = {0, 1, 2, 3, 4, 5, 6, 7};
  return *(const mf_indices *)offsets + first;
}

/* Bit i is set while first + i < end. */
MF_INLINE unsigned mf_lanes_before(int32_t first, int32_t end) {
  return (1U << (unsigned)(end - first < MF_LANES ? end - first : MF_LANES)) - 1;
}

#if MF_LANES == 8
MF_INLINE mf_vec mf_max(mf_vec a, mf_vec b) { return _mm512_max_pd(a, b); }
MF_INLINE mf_vec mf_min(mf_vec a, mf_vec b) { return _mm512_min_pd(a, b); }
/* The hardware's square root is the slowest step of most kernels. Its 14-bit estimate y of
 * 1 / sqrt(v), times the series of (1 - e)^(-1/2) in e = 1 - v y^2, is right to an ulp or two. */
MF_INLINE mf_vec mf_refine_root(mf_vec estimate, mf_vec e) {
  return estimate + estimate * e * (0.5 + e * (0.375 + e * 0.3125));
}
MF_INLINE mf_vec mf_sqrt(mf_vec v) {
  const mf_vec y = _mm512_rsqrt14_pd(v + 1e-300), root = v * y;
  return mf_refine_root(root, 1 - root * y);
}
MF_INLINE mf_vec mf_inverse_sqrt(mf_vec v) {
  const mf_vec y = _mm512_rsqrt14_pd(v);
  return mf_refine_root(y, 1 - v * y * y);
}
/* Writes the chosen lanes side by side, and up to a whole vector in all. Returns their count. */
MF_INLINE int mf_compress(double *to, unsigned chosen, mf_vec v) {
  mf_store(to, _mm512_maskz_compress_pd((__mmask8)chosen, v));
  return __builtin_popcount(chosen);
}
MF_INLINE int mf_compress_indices(int32_t *to, unsigned chosen, mf_indices v) {
  *(mf_indices *)to = (mf_indices)_mm256_maskz_compress_epi32((__mmask8)chosen, (__m256i)v);
  return __builtin_popcount(chosen);
}
MF_INLINE double mf_sum(mf_vec v) { return _mm512_reduce_add_pd(v); }
MF_INLINE double mf_largest(mf_vec v) { return _mm512_reduce_max_pd(v); }
/* Bit i is set where a[i] <= b[i]. */
MF_INLINE unsigned mf_at_most(mf_vec a, mf_vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
/* Adds 1 to the lanes of `count` where a <= b. */
MF_INLINE mf_vec mf_count_at_most(mf_vec count, mf_vec a, mf_vec b) {
  return _mm512_mask_add_pd(count, (__mmask8)mf_at_most(a, b), count, mf_splat(1));
}
#else
#if MF_LANES == 4
MF_INLINE mf_vec mf_max(mf_vec a, mf_vec b) { return _mm256_max_pd(a, b); }
MF_INLINE mf_vec mf_min(mf_vec a, mf_vec b) { return _mm256_min_pd(a, b); }
MF_INLINE mf_vec mf_sqrt(mf_vec v) { return _mm256_sqrt_pd(v); }
MF_INLINE unsigned mf_at_most(mf_vec a, mf_vec b) {
  return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LE_OQ));
}
#else
MF_INLINE mf_vec mf_max(mf_vec a, mf_vec b) {
  return (mf_vec)((mf_mask)mf_keep(a > b, a) | (mf_mask)mf_keep(~(a > b), b));
}
MF_INLINE mf_vec mf_min(mf_vec a, mf_vec b) { return -mf_max(-a, -b); }
MF_INLINE mf_vec mf_sqrt(mf_vec v) { return (mf_vec){sqrt(v[0]), sqrt(v[1])}; }
MF_INLINE unsigned mf_at_most(mf_vec a, mf_vec b) {
  return (unsigned)(a[0] <= b[0]) | (unsigned)(a[1] <= b[1]) << 1U;
}
#endif
MF_INLINE mf_vec mf_inverse_sqrt(mf_vec v) { return 1 / mf_sqrt(v); }
MF_INLINE mf_vec mf_count_at_most(mf_vec count, mf_vec a, mf_vec b) {
  return count + mf_keep(a <= b, mf_splat(1));
}
MF_INLINE int mf_compress(double *to, unsigned chosen, mf_vec v) {
  int count = 0;
  for (int i = 0; i < MF_LANES; ++i) {
    to[count] = v[i];
    count += (int)(chosen >> (unsigned)i & 1U);
  }
  return count;
}
MF_INLINE int mf_compress_indices(int32_t *to, unsigned chosen, mf_indices v) {
  int count = 0;
  for (int i = 0; i < MF_LANES; ++i) {
    to[count] = v[i];
    count += (int)(chosen >> (unsigned)i & 1U);
  }
  return count;
}
MF_INLINE double mf_sum(mf_vec v) {
  double sum = v[0];
  for (int i = 1; i < MF_LANES; ++i)
    sum += v[i];
  return sum;
}
MF_INLINE double mf_largest(mf_vec v) {
  double largest = v[0];
  for (int i = 1; i < MF_LANES; ++i)
    largest = v[i] > largest ? v[i] : largest;
  return largest;
}
#endif

/* glibc declares its vector functions only under -ffast-math, so they are named by their ABI. */
#ifdef MF_HAVE_LIBMVEC
mf_vec mf_exp(mf_vec v) __asm__(MF_LIBMVEC(exp));
#else
MF_INLINE mf_vec mf_exp(mf_vec v) {
  for (int i = 0; i < MF_LANES; ++i)
    v[i] = exp(v[i]);
  return v;
}
#endif

/* factor log v + offset, for finite v. At 0 it is finite, as if v were 1e-300. */
#if MF_LANES == 8
/* A call to the library costs several times as much, since the caller must save all its vector
 * registers around it. With v = 2^e m, and c the middle of the sixteenth of [1, 2) that holds m,
 * log v = e log 2 + log c + log(1 + r), where r = m / c - 1 is at most 1 / 33 in size. The error is
 * a few units of rounding of max(1, |log v|). The factor and the offset go into the constants. */
MF_INLINE mf_vec mf_scaled_log(mf_vec v, double factor, double offset) {
  static const double inverses[16] = {
      32.0 / 33, 32.0 / 35, 32.0 / 37, 32.0 / 39, 32.0 / 41, 32.0 / 43, 32.0 / 45, 32.0 / 47,
      32.0 / 49, 32.0 / 51, 32.0 / 53, 32.0 / 55, 32.0 / 57, 32.0 / 59, 32.0 / 61, 32.0 / 63};
  static const double logs[16] = {
      0.03077165866675366, 0.08961215868968717, 0.14518200984449783, 0.19782574332991992,
      0.2478361639045812,  0.2954642128938359,  0.3409265869705932,  0.38441169891033206,
      0.42608439531090014, 0.46608972992459924, 0.5045560107523953,  0.5415972824327444,
      0.5773153650348236,  0.6118015411059929,  0.6451379613735847,  0.6773988235918061};
  const mf_vec m = _mm512_getmant_pd(v, _MM_MANT_NORM_1_2, _MM_MANT_SIGN_src);
  const __m512i part = _mm512_srli_epi64((__m512i)m, 48);
  const mf_vec r = m * _mm512_permutex2var_pd(mf_load(inverses), part, mf_load(inverses + 8)) - 1;
  const mf_vec log_c = _mm512_permutex2var_pd(factor * mf_load(logs) + offset, part,
                                              factor * mf_load(logs + 8) + offset);
  const mf_vec e = mf_max(_mm512_getexp_pd(v), mf_splat(-997));
  /* The series of log(1 + r) to r^9, in pairs of terms that do not wait for each other. */
  const mf_vec r2 = r * r, r4 = r2 * r2;
  const mf_vec low = (r * (factor / 3) - factor / 2) + r2 * (r * (factor / 5) - factor / 4);
  const mf_vec high = (r * (factor / 7) - factor / 6) + r2 * (r * (factor / 9) - factor / 8);
  return (factor * M_LN2 * e + log_c + factor * r) + r2 * (low + r4 * high);
}
#else
#ifdef MF_HAVE_LIBMVEC
mf_vec mf_log(mf_vec v) __asm__(MF_LIBMVEC(log));
#else
MF_INLINE mf_vec mf_log(mf_vec v) {
  for (int i = 0; i < MF_LANES; ++i)
    v[i] = log(v[i]);
  return v;
}
#endif
MF_INLINE mf_vec mf_scaled_log(mf_vec v, double factor, double offset) {
  return factor * mf_log(v + 1e-300) + offset;
}
#endif

/* The least of `width` vectors from `first` on that has k of all the values at or below it. */
MF_INLINE mf_vec mf_least_of_rank(int width, const double *values, int first, int count, int k) {
  mf_vec value[3], rank[3], least = mf_splat(INFINITY);
  MF_UNROLLED_FOR (int v = 0; v < width; ++v)
    value[v] = mf_load(values + first + v * MF_LANES), rank[v] = mf_splat(0);
  for (int j = 0; j < count; ++j)
    MF_UNROLLED_FOR (int v = 0; v < width; ++v)
      rank[v] = mf_count_at_most(rank[v], mf_splat(values[j]), value[v]);
  MF_UNROLLED_FOR (int v = 0; v < width; ++v)
    least = mf_min(least, value[v] + mf_keep(rank[v] < (double)k, mf_splat(INFINITY)));
  return least;
}

/* The least of a few values that has k at or below it. Their padding must be infinite. */
MF_INLINE double mf_kth_least(const double *values, int count, int k) {
  mf_vec least = mf_splat(INFINITY);
  int i = 0;
  for (; i + 2 * MF_LANES < count; i += 3 * MF_LANES)
    least = mf_min(least, mf_least_of_rank(3, values, i, count, k));
  if (i + MF_LANES < count)
    least = mf_min(least, mf_least_of_rank(2, values, i, count, k));
  else if (i < count)
    least = mf_min(least, mf_least_of_rank(1, values, i, count, k));
  return -mf_largest(-least);
}

/* These two run over whole vectors, up to the first multiple of MF_LANES at or past `end`. */
MF_INLINE double mf_dot(const double *a, const double *b, int begin, int end) {
  mf_vec even = {0}, odd = {0};
  int i = mf_floor_lanes(begin);
  for (; i + MF_LANES < end; i += 2 * MF_LANES) {
    even += mf_load(a + i) * mf_load(b + i);
    odd += mf_load(a + i + MF_LANES) * mf_load(b + i + MF_LANES);
  }
  if (i < end)
    even += mf_load(a + i) * mf_load(b + i);
  return mf_sum(even + odd);
}

MF_INLINE void mf_add_multiple(double *y, double a, const double *x, int begin, int end) {
  for (int i = mf_floor_lanes(begin); i < end; i += MF_LANES)
    mf_store(y + i, mf_load(y + i) + a * mf_load(x + i));
}

#endif
