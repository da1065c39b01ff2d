/* Disjoint sets of whole numbers. parent[i] = i starts each in a set of its own. */
#ifndef MF_BASE_CONTAINERS_SETS_H
#define MF_BASE_CONTAINERS_SETS_H

#include "base/memory.h"

static inline int32_t *mf_sets_create(mf_context *context, int64_t count) {
  int32_t *parent = mf_allocate(context, count, sizeof *parent);
  for (int32_t i = 0; parent && i < count; ++i)
    parent[i] = i;
  return parent;
}

/* The root of i's set. mf_unite makes that the least number in the set. */
static inline int32_t mf_set_of(int32_t *parent, int32_t i) {
  while (parent[i] != i)
    i = parent[i] = parent[parent[i]];
  return i;
}

static inline void mf_unite(int32_t *parent, int32_t i, int32_t j) {
  i = mf_set_of(parent, i), j = mf_set_of(parent, j);
  parent[i > j ? i : j] = i > j ? j : i;
}

/* Replaces each parent by the number of its set, from 0, and returns their count. Only mf_unite may
 * have joined them, so that a parent comes before its children. */
static inline int32_t mf_sets_number(int32_t *parent, int64_t count) {
  int32_t sets = 0;
  for (int32_t i = 0; i < count; ++i)
    parent[i] = parent[i] == i ? sets++ : parent[parent[i]];
  return sets;
}

#endif
