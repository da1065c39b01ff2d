/* A typed array that grows at its end. Zero is the empty list; free(list.items) ends it. */
#ifndef MF_BASE_CONTAINERS_LIST_H
#define MF_BASE_CONTAINERS_LIST_H

#include "base/memory.h"

#include <string.h>

#define MF_LIST(type)                                                                              \
  struct {                                                                                         \
    type *items;                                                                                   \
    int64_t count, capacity;                                                                       \
  }

/* For the macros below: `items` is the address of a list's pointer. */
static inline bool mf_list_reserve(mf_context *context, void *items, int64_t *capacity,
                                   int64_t needed, size_t size) {
  void *block = NULL;
  memcpy(&block, items, sizeof block);
  block = mf_reserve(context, block, capacity, needed, size);
  if (block)
    memcpy(items, &block, sizeof block);
  return block != NULL;
}

/* These are false after a failure, and then leave the list as it was. */
#define MF_RESERVE(context, list, needed)                                                          \
  (((list).items && (needed) <= (list).capacity) ||                                                \
   mf_list_reserve(context, &(list).items, &(list).capacity, needed, sizeof *(list).items))
#define MF_RESIZE(context, list, size)                                                             \
  (MF_RESERVE(context, list, size) && ((list).count = (size)) >= 0)
#define MF_PUSH(context, list, ...)                                                                \
  (MF_RESERVE(context, list, (list).count + 1) &&                                                  \
   ((list).items[(list).count] = (__VA_ARGS__), ++(list).count > 0))

#endif
