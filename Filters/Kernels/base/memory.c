#include "base/memory.h"

#include <omp.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 1 << 21 };

struct mf_arena {
  mf_arena *previous;
};

/* A container's limit counts, since going past it gets the process killed. */
double mf_machine_bytes(void) {
  double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
  if (!file)
    return bytes;
  char text[32] = "";
  const double limit = fgets(text, sizeof text, file) ? (double)strtoll(text, NULL, 10) : 0;
  (void)fclose(file);
  return limit > 0 && limit < bytes ? limit : bytes;
}

bool mf_fits_machine(mf_context *context, double bytes, const char *what) {
  if (bytes < 0x1p28)
    return true;
  const double available = mf_machine_bytes();
  return mf_require(context, bytes <= available, MF_TOO_LARGE,
                    "%s needs %.3g GB, and this machine has %.3g GB of memory.", what, bytes / 1e9,
                    available / 1e9);
}

mf_status mf_check_memory(mf_context *context, double bytes, const char *what) {
  if (mf_begin(context))
    mf_fits_machine(context, bytes, what ? what : "The request");
  return mf_end(context);
}

void mf_prefer_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t head = -(uintptr_t)block % HUGE_PAGE;
  if (block && bytes >= head + HUGE_PAGE)
    (void)madvise((char *)block + head, (bytes - head) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
  (void)block, (void)bytes;
#endif
}

static void *checked(mf_context *context, void *block, size_t bytes) {
  if (!block)
    mf_record_failure(context, MF_OUT_OF_MEMORY,
                      "Out of memory while asking for %zu bytes. Use less data, or free memory.",
                      bytes);
  return block;
}

static size_t rounded_up(size_t bytes, size_t unit) { return (bytes + unit - 1) / unit * unit; }

static void *allocate(mf_context *context, int64_t count, size_t size, bool is_dense) {
  if (!mf_fits_machine(context, (double)count * (double)size, "A working array for this input"))
    return NULL;
  const size_t used = (size_t)count * size, padded = rounded_up(used, CACHE_LINE) + CACHE_LINE;
  /* An array that began or ended inside a huge page would fault hundreds of small ones there. */
  const size_t alignment = is_dense && used >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
  const size_t bytes = rounded_up(padded, alignment);
  char *block = checked(context, aligned_alloc(alignment, bytes), bytes);
  if (block && is_dense)
    mf_prefer_huge_pages(block, bytes);
  if (block)
    memset(block + used, 0, padded - used);
  return block;
}

void *mf_allocate_sparse(mf_context *context, int64_t count, size_t size) {
  return allocate(context, count, size, false);
}

void *mf_allocate(mf_context *context, int64_t count, size_t size) {
  return allocate(context, count, size, true);
}

/* With zeros, if `from` is null. The first write to a page takes far longer than the copy, so
 * threads share those of a large block. */
static void *fill(const mf_context *context, char *block, const char *from, size_t bytes) {
  if (block && bytes < 2 * (size_t)HUGE_PAGE)
    return from ? memcpy(block, from, bytes) : memset(block, 0, bytes);
  const int64_t pages = block ? (int64_t)(rounded_up(bytes, HUGE_PAGE) / HUGE_PAGE) : 0;
#pragma omp parallel for num_threads(mf_thread_count(context)) if (!omp_in_parallel())
  for (int64_t page = 0; page < pages; ++page) {
    const size_t first = (size_t)page * HUGE_PAGE,
                 length = bytes - first < HUGE_PAGE ? bytes - first : HUGE_PAGE;
    if (from)
      memcpy(block + first, from + first, length);
    else
      memset(block + first, 0, length);
  }
  return block;
}

void *mf_allocate_zeroed(mf_context *context, int64_t count, size_t size) {
  return fill(context, mf_allocate(context, count, size), NULL, (size_t)count * size);
}

void *mf_duplicate(mf_context *context, const void *items, int64_t count, size_t size) {
  return fill(context, mf_allocate(context, count, size), items, (size_t)count * size);
}

void *mf_reserve(mf_context *context, void *items, int64_t *capacity, int64_t needed, size_t size) {
  if (items && needed <= *capacity)
    return items;
  const int64_t wanted = needed + needed / 2 + 16;
  if (!mf_fits_machine(context, (double)wanted * (double)size, "A working array for this input"))
    return NULL;
  const size_t bytes = (size_t)wanted * size;
  void *grown = checked(context, realloc(items, bytes), bytes);
  if (grown)
    *capacity = wanted;
  return grown;
}

void *mf_arena_take(mf_context *context, mf_arena **arena, int64_t count, size_t size) {
  mf_arena *block = mf_allocate_zeroed(context, count * (int64_t)size + CACHE_LINE, 1);
  if (!block)
    return NULL;
  block->previous = *arena;
  *arena = block;
  return (char *)block + CACHE_LINE;
}

void mf_arena_free(mf_arena *arena) {
  while (arena) {
    mf_arena *previous = arena->previous;
    free(arena);
    arena = previous;
  }
}
