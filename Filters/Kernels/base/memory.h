/* Allocation that leaves a message when it fails. Release everything with free. */
#ifndef MF_BASE_MEMORY_H
#define MF_BASE_MEMORY_H

#include "base/context.h"

#include <stdint.h>
#include <stdlib.h>

/* The machine's physical memory. */
double mf_machine_bytes(void);
/* Fails, with a message that starts with `what`, if the machine has less memory than this. */
bool mf_fits_machine(mf_context *context, double bytes, const char *what);

/* Aligned to a cache line, with a zeroed cache line after the end for vector reads. Thread-safe. */
void *mf_allocate(mf_context *context, int64_t count, size_t size);
/* Also faster than mf_allocate for a large array that one thread is about to fill. */
void *mf_allocate_zeroed(mf_context *context, int64_t count, size_t size);
/* For an array of which only some parts are ever touched. The rest takes no memory. */
void *mf_allocate_sparse(mf_context *context, int64_t count, size_t size);
void *mf_duplicate(mf_context *context, const void *items, int64_t count, size_t size);

/* Grows an array to hold at least `needed` items. Returns null, and leaves it whole, on failure. */
void *mf_reserve(mf_context *context, void *items, int64_t *capacity, int64_t needed, size_t size);

/* A hint for memory that is about to be filled: faulting it in 4 kB at a time can take as long as
 * computing what goes into it. */
void mf_prefer_huge_pages(void *block, size_t bytes);

/* A thread's working memory, released in one go. */
typedef struct mf_arena mf_arena;

/* Zeroed. A failure shows in the context, so a run of calls needs one check of mf_failed. */
void *mf_arena_take(mf_context *context, mf_arena **arena, int64_t count, size_t size);
void mf_arena_free(mf_arena *arena);

#endif
