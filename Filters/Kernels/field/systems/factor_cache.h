/* Keeps the factors of local systems from one fit to the next, for as long as there is room. A
 * system that is taken from it gives the same bits as one that is factored anew. Any thread may use
 * it. */
#ifndef MF_FIELD_SYSTEMS_FACTOR_CACHE_H
#define MF_FIELD_SYSTEMS_FACTOR_CACHE_H

#include "field/systems/system.h"

typedef struct mf_factor_cache mf_factor_cache;

/* With a slot for each stencil. Room that is not filled takes no memory. Release it with free. */
mf_factor_cache *mf_factor_cache_create(mf_context *context, int64_t slots, double bytes);

/* False if the slot has no system with this basis. */
bool mf_factor_cache_take(const mf_factor_cache *cache, int64_t slot, mf_basis basis,
                          const mf_stencil *stencil, mf_system *system);
bool mf_factor_cache_has_room(const mf_factor_cache *cache);
void mf_factor_cache_put(mf_factor_cache *cache, int64_t slot, const mf_stencil *stencil,
                         const mf_system *system);

#endif
