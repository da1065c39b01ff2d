/* Collective operations of a team, the MPI ranks that work on one call. A null team is a single
 * process, in which a reduction returns its argument. "Collective" in any comment means that all
 * ranks must make the call together. Once the context has failed, these functions no longer
 * communicate, and return false or 0. */
#ifndef MF_BASE_RANKS_COLLECTIVES_H
#define MF_BASE_RANKS_COLLECTIVES_H

#include "meshless/team.h"

#include "base/memory.h"

bool mf_check_team(mf_context *context, const mf_team *team);

bool mf_reduce(mf_context *context, const mf_team *team, mf_reduction reduction, double *values,
               int64_t count);
bool mf_exchange(mf_context *context, const mf_team *team, const void *sent,
                 const int64_t *sent_bytes, void *received, const int64_t *received_bytes);

double mf_team_max(mf_context *context, const mf_team *team, double value);
static inline double mf_team_min(mf_context *context, const mf_team *team, double value) {
  return -mf_team_max(context, team, -value);
}
static inline bool mf_team_any(mf_context *context, const mf_team *team, bool holds) {
  return mf_team_max(context, team, holds) > 0;
}
static inline bool mf_team_all(mf_context *context, const mf_team *team, bool holds) {
  return mf_team_min(context, team, holds) > 0;
}

/* The sum of `count` over the ranks. `before`, if not null, gets the sum over the lower ranks. */
int64_t mf_team_count(mf_context *context, const mf_team *team, int64_t count, int64_t *before);

/* Concatenates the numbers of all ranks, in rank order. They must be below 2^53. The caller frees
 * the result. */
int64_t *mf_team_gather(mf_context *context, const mf_team *team, const int64_t *numbers,
                        int64_t count, int64_t *total);

/* A sum in fixed point, of terms below 32 in size. It has the same bits in whatever order, and on
 * whichever ranks, its terms are added. */
__extension__ typedef __int128 mf_fixed_sum;
static inline void mf_fixed_sum_add(mf_fixed_sum *sum, double term) {
  *sum += (int64_t)(term * 0x1p58);
}

enum { MF_MAX_FIXED_SUMS = 9 };
/* Adds up each of `count` sums over the ranks, and converts it to a double. */
bool mf_reduce_fixed_sums(mf_context *context, const mf_team *team, const mf_fixed_sum *sums,
                          int count, double *totals);

#endif
