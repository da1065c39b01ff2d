/* Makes the n-th allocation fail, and counts blocks. The test is linked with --wrap for these. */
#ifndef TESTING_ALLOCATIONS_H
#define TESTING_ALLOCATIONS_H

#include "meshless/context.h"

/* Runs `work` with the first allocation failing, then the second, and so on until it succeeds.
 * Each failure must give MF_OUT_OF_MEMORY and leave no block behind. */
void fail_each_allocation(mf_status (*work)(void *), void *argument);

/* The same with ever longer steps, for work that allocates thousands of times. */
void fail_allocations(mf_status (*work)(void *), void *argument, double growth);

#endif
