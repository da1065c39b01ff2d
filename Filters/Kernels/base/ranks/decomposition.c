#include "base/ranks/decomposition.h"

#include <string.h>

bool mf_decomposition_open(mf_context *context, const mf_team *team, int32_t count,
                           mf_decomposition *blocks) {
  *blocks = (mf_decomposition){.team = team, .count = count};
  blocks->start = mf_allocate_zeroed(context, count + 1LL, sizeof *blocks->start);
  blocks->owner = mf_allocate(context, count, sizeof *blocks->owner);
  blocks->held = mf_allocate_zeroed(context, count, sizeof *blocks->held);
  blocks->wanted = mf_allocate_zeroed(context, count, sizeof *blocks->wanted);
  return !mf_failed(context);
}

bool mf_take_own_blocks(mf_context *context, mf_decomposition *blocks) {
  int64_t count = 0;
  for (int32_t p = 0; p < blocks->count; ++p) {
    blocks->held[p] = mf_owns_block(blocks, p);
    count += blocks->held[p] ? mf_block_size(blocks, p) : 0;
  }
  blocks->own = mf_allocate(context, count, sizeof *blocks->own);
  for (int32_t p = 0; blocks->own && p < blocks->count; ++p)
    for (int32_t i = blocks->start[p]; blocks->held[p] && i < blocks->start[p + 1]; ++i)
      blocks->own[blocks->own_count++] = i;
  return blocks->own != NULL;
}

void mf_decomposition_close(mf_decomposition *blocks) {
  free(blocks->start);
  free(blocks->owner);
  free(blocks->held);
  free(blocks->wanted);
  free(blocks->own);
  *blocks = (mf_decomposition){0};
}

int32_t mf_block_of(const mf_decomposition *blocks, int64_t item) {
  int32_t block = 0;
  for (int32_t end = blocks->count; end - block > 1;) {
    const int32_t middle = block + (end - block) / 2;
    *(blocks->start[middle] <= item ? &block : &end) = middle;
  }
  return block;
}

/* Lists of blocks, one for each rank, and the buffer in which one column of them is sent. */
typedef struct {
  const int32_t *blocks;
  int64_t count, *bytes;
  double *buffer;
} parcel;

static parcel wrap(mf_context *context, const mf_decomposition *blocks, const int32_t *listed,
                   const int64_t *counts) {
  parcel p = {listed, 0, mf_allocate_zeroed(context, blocks->team->size, sizeof(int64_t)), NULL};
  int64_t bytes = 0;
  for (int r = 0; !mf_failed(context) && r < blocks->team->size; bytes += p.bytes[r++])
    for (int64_t i = 0; i < counts[r]; ++i)
      p.bytes[r] += (int64_t)sizeof(double) * mf_block_size(blocks, listed[p.count++]);
  p.buffer = mf_allocate(context, bytes, 1);
  return p;
}

static void copy(const mf_decomposition *blocks, const parcel *p, double *column, bool packs) {
  double *next = p->buffer;
  for (int64_t i = 0; i < p->count; next += mf_block_size(blocks, p->blocks[i++])) {
    double *place = column + blocks->start[p->blocks[i]];
    memcpy(packs ? next : place, packs ? place : next,
           sizeof *next * (size_t)mf_block_size(blocks, p->blocks[i]));
  }
}

static bool transfer(mf_context *context, const mf_decomposition *blocks, bool again, int count,
                     double *const *columns) {
  int32_t *owners = mf_allocate(context, 2LL * blocks->count, sizeof *owners);
  if (!owners)
    return false;
  int32_t *numbers = owners + blocks->count;
  for (int32_t p = 0; p < blocks->count; ++p) {
    const bool is_needed = again ? blocks->held[p] && !mf_owns_block(blocks, p) : blocks->wanted[p];
    owners[p] = is_needed ? blocks->owner[p] : -1, numbers[p] = p;
  }
  mf_route route;
  mf_route_open(context, blocks->team, blocks->count, owners, NULL, &route);
  int32_t *asked = mf_route_send(context, &route, numbers, sizeof *numbers, sizeof *numbers);
  const parcel out = wrap(context, blocks, asked, route.from);
  const parcel in = wrap(context, blocks, route.order, route.to);
  for (int c = 0; c < count && !mf_failed(context); ++c) {
    copy(blocks, &out, columns[c], true);
    if (mf_exchange(context, blocks->team, out.buffer, out.bytes, in.buffer, in.bytes))
      copy(blocks, &in, columns[c], false);
  }
  for (int64_t i = 0; i < in.count && !mf_failed(context); ++i)
    blocks->held[in.blocks[i]] = true, blocks->wanted[in.blocks[i]] = false;
  free(out.bytes), free(out.buffer), free(in.bytes), free(in.buffer);
  free(asked), free(owners);
  mf_route_close(&route);
  return !mf_failed(context);
}

bool mf_fetch_blocks(mf_context *context, const mf_decomposition *blocks, int count,
                     double *const *columns) {
  bool any = false;
  for (int32_t p = 0; p < blocks->count && !any; ++p)
    any = blocks->wanted[p];
  return mf_team_any(context, blocks->team, any) &&
         transfer(context, blocks, false, count, columns);
}

bool mf_refresh_blocks(mf_context *context, const mf_decomposition *blocks, int count,
                       double *const *columns) {
  return transfer(context, blocks, true, count, columns);
}
