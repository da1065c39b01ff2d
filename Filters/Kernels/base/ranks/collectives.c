#include "base/ranks/collectives.h"

bool mf_check_team(mf_context *context, const mf_team *team) {
  return mf_require(
      context, team && team->reduce && team->exchange && team->rank >= 0 && team->rank < team->size,
      MF_INVALID_ARGUMENT, "A team needs both callbacks, and a rank below its size.");
}

static bool heed(mf_context *context, int failure) {
  return mf_require(context, !failure, MF_TEAM_FAILURE, "Another rank has failed.");
}

bool mf_reduce(mf_context *context, const mf_team *team, mf_reduction reduction, double *values,
               int64_t count) {
  return !mf_failed(context) &&
         (!team || count == 0 || heed(context, team->reduce(team->user, reduction, values, count)));
}

bool mf_exchange(mf_context *context, const mf_team *team, const void *sent,
                 const int64_t *sent_bytes, void *received, const int64_t *received_bytes) {
  return !mf_failed(context) &&
         heed(context, team->exchange(team->user, sent, sent_bytes, received, received_bytes));
}

double mf_team_max(mf_context *context, const mf_team *team, double value) {
  return mf_reduce(context, team, MF_REDUCE_MAX, &value, 1) ? value : 0;
}

int64_t mf_team_count(mf_context *context, const mf_team *team, int64_t count, int64_t *before) {
  const int rank = team ? team->rank : 0, size = team ? team->size : 1;
  double *counts = mf_allocate_zeroed(context, size, sizeof *counts);
  if (counts)
    counts[rank] = (double)count;
  const bool ok = counts && mf_reduce(context, team, MF_REDUCE_SUM, counts, size);
  int64_t total = 0, lower = 0;
  for (int r = 0; ok && r < size; ++r)
    total += (int64_t)counts[r], lower += r < rank ? (int64_t)counts[r] : 0;
  if (before)
    *before = lower;
  free(counts);
  return total;
}

int64_t *mf_team_gather(mf_context *context, const mf_team *team, const int64_t *numbers,
                        int64_t count, int64_t *total) {
  int64_t before = 0;
  *total = mf_team_count(context, team, count, &before);
  double *sums = mf_allocate_zeroed(context, *total, sizeof *sums);
  int64_t *all = mf_allocate(context, *total, sizeof *all);
  for (int64_t i = 0; !mf_failed(context) && i < count; ++i)
    sums[before + i] = (double)numbers[i];
  const bool ok = mf_reduce(context, team, MF_REDUCE_SUM, sums, *total);
  for (int64_t i = 0; ok && i < *total; ++i)
    all[i] = (int64_t)sums[i];
  free(sums);
  if (ok)
    return all;
  free(all);
  *total = 0;
  return NULL;
}

bool mf_reduce_fixed_sums(mf_context *context, const mf_team *team, const mf_fixed_sum *sums,
                          int count, double *totals) {
  const mf_fixed_sum base = (mf_fixed_sum)1 << 32U;
  double digits[MF_MAX_FIXED_SUMS][3];
  for (int i = 0; i < count; ++i) {
    const mf_fixed_sum upper = sums[i] / base, top = upper / base;
    digits[i][0] = (double)(sums[i] % base);
    digits[i][1] = (double)(upper % base);
    digits[i][2] = (double)top;
  }
  const bool ok = mf_reduce(context, team, MF_REDUCE_SUM, digits[0], 3 * count);
  for (int i = 0; i < count; ++i)
    totals[i] =
        0x1p-58 * (double)(((mf_fixed_sum)digits[i][2] * base + (mf_fixed_sum)digits[i][1]) * base +
                           (mf_fixed_sum)digits[i][0]);
  return ok;
}
