/* A decomposition cuts numbered items into blocks of consecutive numbers, and gives each block an
 * owner among the ranks. A rank holds its own blocks, and a halo: copies of other ranks' blocks
 * that it has requested. Per-item arrays ("columns") have the full length on every rank, but only
 * the blocks that are held are ever touched, so the rest takes no memory. */
#ifndef MF_BASE_RANKS_DECOMPOSITION_H
#define MF_BASE_RANKS_DECOMPOSITION_H

#include "base/ranks/route.h"

typedef struct {
  const mf_team *team;
  int32_t count;
  int32_t *start; /* the first item of each block, and the end of the last */
  int32_t *owner;
  bool *held;
  atomic_bool *wanted;
  int64_t own_count;
  int32_t *own; /* the items of this rank's own blocks, in order */
} mf_decomposition;

/* Allocates. The caller then fills `start` and `owner`, and calls mf_take_own_blocks. */
bool mf_decomposition_open(mf_context *context, const mf_team *team, int32_t count,
                           mf_decomposition *blocks);
bool mf_take_own_blocks(mf_context *context, mf_decomposition *blocks);
void mf_decomposition_close(mf_decomposition *blocks);

int32_t mf_block_of(const mf_decomposition *blocks, int64_t item);

static inline int32_t mf_block_size(const mf_decomposition *blocks, int32_t block) {
  return blocks->start[block + 1] - blocks->start[block];
}

static inline bool mf_owns_block(const mf_decomposition *blocks, int32_t block) {
  return blocks->owner[block] == blocks->team->rank;
}

/* True if the block is held. Otherwise it is requested for the next fetch. Thread-safe. */
static inline bool mf_request_block(const mf_decomposition *blocks, int32_t block) {
  if (!blocks->held[block])
    blocks->wanted[block] = true;
  return blocks->held[block];
}

/* Collective. Copies the requested blocks of each column from their owners. False if no rank has
 * requested any. */
bool mf_fetch_blocks(mf_context *context, const mf_decomposition *blocks, int count,
                     double *const *columns);
/* Collective. Copies all halo blocks of each column again, after their owners have changed them. */
bool mf_refresh_blocks(mf_context *context, const mf_decomposition *blocks, int count,
                       double *const *columns);

/* These three take a null decomposition for a single process, which owns all `total` items. */
static inline int64_t mf_own_count(const mf_decomposition *blocks, int64_t total) {
  return blocks ? blocks->own_count : total;
}
static inline int64_t mf_own_item(const mf_decomposition *blocks, int64_t k) {
  return blocks ? blocks->own[k] : k;
}
static inline bool mf_owns_item(const mf_decomposition *blocks, int64_t item) {
  return !blocks || mf_owns_block(blocks, mf_block_of(blocks, item));
}

#endif
