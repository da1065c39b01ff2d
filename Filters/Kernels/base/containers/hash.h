#ifndef MF_BASE_CONTAINERS_HASH_H
#define MF_BASE_CONTAINERS_HASH_H

#include <stdint.h>

/* A number in [0, 1) that looks random, and depends on the key alone (SplitMix64). */
static inline double mf_hash_uniform(uint64_t key) {
  key = (key + 1) * 0x9E3779B97F4A7C15ULL;
  key = (key ^ key >> 30U) * 0xBF58476D1CE4E5B9ULL;
  key = (key ^ key >> 27U) * 0x94D049BB133111EBULL;
  return (double)((key ^ key >> 31U) >> 11U) * 0x1p-53;
}

#endif
