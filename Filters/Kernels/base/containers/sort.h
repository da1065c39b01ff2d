/* A stable radix sort of numbers by their keys. */
#ifndef MF_BASE_CONTAINERS_SORT_H
#define MF_BASE_CONTAINERS_SORT_H

#include "base/memory.h"

#include <string.h>

/* A key that sorts as the double does, with -0 equal to 0. */
static inline uint64_t mf_key_of(double value) {
  uint64_t bits = 0;
  value += 0.0;
  memcpy(&bits, &value, sizeof bits);
  return bits >> 63U ? ~bits : bits | 1ULL << 63U;
}

/* Returns the numbers 0 to count - 1 in the order of their keys, which are overwritten. */
int32_t *mf_sort_order(mf_context *context, uint64_t *keys, int64_t count);

/* Sorts items of `size` bytes by key(item). */
bool mf_sort_items(mf_context *context, void *items, int64_t count, size_t size,
                   uint64_t (*key)(const void *item));

#endif
