#include "field/systems/factor_cache.h"

#include <string.h>

typedef struct entry {
  struct entry *next;
  mf_basis basis;
  char scalars[offsetof(mf_system, order)];
  double numbers[];
} entry;

struct mf_factor_cache {
  char *room;
  int64_t size;
  atomic_llong used;
  _Atomic(entry *) slots[];
};

mf_factor_cache *mf_factor_cache_create(mf_context *context, int64_t slots, double bytes) {
  const int64_t head = (int64_t)sizeof(mf_factor_cache) + slots * (int64_t)sizeof(_Atomic(entry *));
  mf_factor_cache *cache = mf_allocate(context, head + (int64_t)bytes, 1);
  if (cache) {
    memset(cache, 0, (size_t)head);
    cache->room = (char *)cache + head, cache->size = (int64_t)bytes;
  }
  return cache;
}

/* Packs, unpacks, or with a null place only counts. */
typedef struct {
  double *place;
  bool packs;
  int64_t count;
} cursor;

static inline void move(cursor *c, void *numbers, int count) {
  if (c->place)
    memcpy(c->packs ? c->place + c->count : numbers, c->packs ? numbers : c->place + c->count,
           sizeof(double) * (size_t)count);
  c->count += count;
}

/* All that a solve or leave-one-out reads. */
static int64_t move_system(cursor c, const mf_stencil *stencil, const mf_system *s) {
  const int count = (int)mf_padded(stencil->centres), free = (int)mf_padded(s->free);
  const ptrdiff_t stride = s->stride;
  move(&c, s->order, (stencil->centres + 1) / 2);
  for (int a = 0; a < 3; ++a)
    move(&c, s->x[a], count);
  move(&c, s->inverse_pivot, s->free);
  move(&c, s->inverse_diagonal, s->has_inverse_diagonal ? stencil->scored : 0);
  for (int j = 0; j < s->free; ++j)
    move(&c, s->upper + j * stride + j / MF_PAD * MF_PAD, free - j / MF_PAD * MF_PAD);
  for (int p = 0; p < s->pivots; ++p) {
    move(&c, s->work + p * stride, free);
    move(&c, s->pivot_rows + p * stride, count);
    move(&c, s->lagrange[p] + count + MF_PROBES, (int)mf_padded(s->terms));
  }
  return c.count;
}

bool mf_factor_cache_take(const mf_factor_cache *cache, int64_t slot, mf_basis basis,
                          const mf_stencil *stencil, mf_system *system) {
  entry *e = cache->slots[slot];
  while (e && !mf_basis_equal(e->basis, basis))
    e = e->next;
  if (!e)
    return false;
  memcpy(system, e->scalars, sizeof e->scalars);
  for (int p = 0; p < system->pivots; ++p)
    system->lagrange[p] = system->columns + p * mf_padded(system->terms);
  move_system((cursor){e->numbers, false, 0}, stencil, system);
  return true;
}

bool mf_factor_cache_has_room(const mf_factor_cache *cache) { return cache->used < cache->size; }

void mf_factor_cache_put(mf_factor_cache *cache, int64_t slot, const mf_stencil *stencil,
                         const mf_system *system) {
  const int64_t size =
      (int64_t)(sizeof(entry) + sizeof(double) * (size_t)move_system((cursor){0}, stencil, system));
  const int64_t start = atomic_fetch_add(&cache->used, size);
  if (start + size > cache->size)
    return;
  entry *e = (entry *)(cache->room + start);
  e->basis = system->basis;
  memcpy(e->scalars, system, sizeof e->scalars);
  move_system((cursor){e->numbers, true, 0}, stencil, system);
  e->next = cache->slots[slot];
  while (!atomic_compare_exchange_weak(&cache->slots[slot], &e->next, e)) {
  }
}
