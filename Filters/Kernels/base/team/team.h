/* What all ranks compute together. A null team is one process alone. After a failure none of these
 * talks to the others, and each returns false or 0. */
#ifndef MF_BASE_TEAM_TEAM_H
#define MF_BASE_TEAM_TEAM_H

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

/* The sum of all ranks' counts. `before` is optional, and gets that of the lower ranks. */
int64_t mf_team_count(mf_context *context, const mf_team *team, int64_t count, int64_t *before);

/* All ranks' numbers, which are below 2^53, in the order of the ranks. The caller frees them. */
int64_t *mf_team_gather(mf_context *context, const mf_team *team, const int64_t *numbers,
                        int64_t count, int64_t *total);

/* A sum in fixed point, of terms below 32 in size. It has the same bits in whatever order, and on
 * whichever ranks, its terms are added. */
__extension__ typedef __int128 mf_tally;
static inline void mf_tally_add(mf_tally *sum, double term) { *sum += (int64_t)(term * 0x1p58); }

enum { MF_MAX_TALLIES = 9 };
bool mf_finish_tallies(mf_context *context, const mf_team *team, const mf_tally *sums, int count,
                       double *totals);

#endif
