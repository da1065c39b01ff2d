/* A priority queue of numbers, the one with the least key first. */
#ifndef MF_BASE_CONTAINERS_HEAP_H
#define MF_BASE_CONTAINERS_HEAP_H

#include "base/containers/list.h"

typedef struct {
  double key;
  int32_t item;
} mf_heap_entry;

typedef MF_LIST(mf_heap_entry) mf_heap;

static inline void mf_heap_push(mf_context *context, mf_heap *heap, mf_heap_entry e) {
  if (!MF_PUSH(context, *heap, e))
    return;
  int64_t i = heap->count - 1;
  for (; i > 0 && heap->items[(i - 1) / 2].key > e.key; i = (i - 1) / 2)
    heap->items[i] = heap->items[(i - 1) / 2];
  heap->items[i] = e;
}

static inline mf_heap_entry mf_heap_pop(mf_heap *heap) {
  mf_heap_entry *items = heap->items;
  const mf_heap_entry first = items[0], last = items[--heap->count];
  int64_t i = 0;
  for (int64_t child = 1; child < heap->count; i = child, child = 2 * i + 1) {
    child += child + 1 < heap->count && items[child + 1].key < items[child].key;
    if (items[child].key >= last.key)
      break;
    items[i] = items[child];
  }
  items[i] = last;
  return first;
}

#endif
