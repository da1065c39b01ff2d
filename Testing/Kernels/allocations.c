#include "allocations.h"

#include "support.h"

static atomic_long countdown = -1, blocks;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_aligned_alloc(size_t alignment, size_t size),
    *__real_realloc(void *block, size_t size);
void __real_free(void *block);

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
  if (countdown-- == 0)
    return NULL;
  ++blocks;
  return __real_aligned_alloc(alignment, size);
}

void *__wrap_realloc(void *block, size_t size) {
  if (countdown-- == 0)
    return NULL;
  blocks += !block;
  return __real_realloc(block, size);
}

void __wrap_free(void *block) {
  blocks -= block != NULL;
  __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

void fail_each_allocation(mf_status (*work)(void *), void *argument) {
  fail_allocations(work, argument, 1);
}

void fail_allocations(mf_status (*work)(void *), void *argument, double growth) {
  for (long n = 0;; n = 1 + (long)(growth * (double)n)) {
    const long before = blocks;
    countdown = n;
    const mf_status status = work(argument);
    const bool failed = countdown < 0;
    countdown = -1;
    assert_int_equal(blocks, before);
    assert_int_equal(status, failed ? MF_OUT_OF_MEMORY : MF_OK);
    if (!failed) {
      assert_true(n > 0);
      return;
    }
    assert_non_null(strstr(mf_context_error(ctx), "memory"));
  }
}
