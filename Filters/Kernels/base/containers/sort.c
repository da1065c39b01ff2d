#include "base/containers/sort.h"

enum { BITS = 11, DIGITS = 1 << BITS, PASSES = (64 + BITS - 1) / BITS };

static inline unsigned digit_of(uint64_t key, unsigned pass) {
  return (unsigned)(key >> pass * BITS) % DIGITS;
}

int32_t *mf_sort_order(mf_context *context, uint64_t *keys, int64_t count) {
  int32_t *order = mf_allocate(context, count, sizeof *order);
  int32_t *moved = mf_allocate(context, count, sizeof *moved);
  uint64_t *spare = mf_allocate(context, count, sizeof *spare), *from = keys, *to = spare;
  int32_t(*places)[DIGITS] = mf_allocate_zeroed(context, PASSES, sizeof *places);
  const bool ready = order && moved && spare && places;
  for (int32_t i = 0; ready && i < count; ++i) {
    order[i] = i;
    for (unsigned pass = 0; pass < PASSES; ++pass)
      ++places[pass][digit_of(keys[i], pass)];
  }
  for (unsigned pass = 0; ready && count > 0 && pass < PASSES; ++pass) {
    int32_t *place = places[pass];
    if (place[digit_of(from[0], pass)] == count)
      continue;
    for (int32_t digit = 0, sum = 0; digit < DIGITS; ++digit)
      sum += place[digit], place[digit] = sum - place[digit];
    for (int64_t i = 0; i < count; ++i) {
      const int32_t j = place[digit_of(from[i], pass)]++;
      to[j] = from[i], moved[j] = order[i];
    }
    uint64_t *const old_keys = from;
    int32_t *const old_order = order;
    from = to, to = old_keys, order = moved, moved = old_order;
  }
  free(moved);
  free(spare);
  free(places);
  if (!ready)
    free(order);
  return ready ? order : NULL;
}

bool mf_sort_items(mf_context *context, void *items, int64_t count, size_t size,
                   uint64_t (*key)(const void *item)) {
  if (count < 2)
    return !mf_failed(context);
  uint64_t *keys = mf_allocate(context, count, sizeof *keys);
  char *copy = keys ? mf_allocate(context, count, size) : NULL;
  if (copy)
    memcpy(copy, items, (size_t)count * size);
  for (int64_t i = 0; copy && i < count; ++i)
    keys[i] = key(copy + (size_t)i * size);
  int32_t *order = copy ? mf_sort_order(context, keys, count) : NULL;
  for (int64_t i = 0; order && i < count; ++i)
    memcpy((char *)items + (size_t)i * size, copy + (size_t)order[i] * size, size);
  free(keys);
  free(copy);
  free(order);
  return !mf_failed(context);
}
