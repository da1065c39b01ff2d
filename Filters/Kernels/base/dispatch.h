/* Run-time choice of vector instructions. A file named *_lanes.c is compiled once for each
 * instruction set, and defines its functions as MF_TUNED(name). */
#ifndef MF_BASE_DISPATCH_H
#define MF_BASE_DISPATCH_H

typedef enum { MF_ISA_BASELINE, MF_ISA_AVX2, MF_ISA_AVX512 } mf_isa;

/* Arrays that tuned code reads are padded to a multiple of this many doubles. */
enum { MF_PAD = 8 };

/* Tuned searches take this many positions at once, so that a 64-bit word has a flag for each. */
enum { MF_CHUNK = 64 };

static inline int mf_padded(int count) { return (count + MF_PAD - 1) / MF_PAD * MF_PAD; }

#ifdef __x86_64__
#define MF_DECLARE_TUNED(type, name, ...)                                                          \
  type name##_baseline(__VA_ARGS__), name##_avx2(__VA_ARGS__), name##_avx512(__VA_ARGS__)
#define MF_DISPATCH(isa, name)                                                                     \
  ((isa) == MF_ISA_AVX512 ? name##_avx512 : (isa) == MF_ISA_AVX2 ? name##_avx2 : name##_baseline)

static inline mf_isa mf_best_isa(void) {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
    return MF_ISA_BASELINE;
  const int wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                   __builtin_cpu_supports("avx512vl");
  return wide ? MF_ISA_AVX512 : MF_ISA_AVX2;
}
#else
#define MF_DECLARE_TUNED(type, name, ...) type name##_baseline(__VA_ARGS__)
#define MF_DISPATCH(isa, name) ((void)(isa), name##_baseline)

static inline mf_isa mf_best_isa(void) { return MF_ISA_BASELINE; }
#endif

#endif
