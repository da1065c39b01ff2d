/* Each patch that has samples to score is a trial. It takes its place in their order, and its rank,
 * from the first of those samples. */
#include "base/containers/sort.h"
#include "field/geometry/ranks.h"
#include "field/methods/blended/cover.h"

static int32_t first_scored(const mf_cover *cover, int64_t patch) {
  return cover->members[patch * cover->capacity];
}

static bool number_trials(mf_context *context, mf_geometry *g, mf_cover *cover) {
  const mf_decomposition *blocks = mf_decomposition_of(g);
  const int32_t block_count = blocks ? blocks->count : 1;
  double *before = mf_allocate_zeroed(context, block_count + 2LL, sizeof *before);
  if (!before)
    return false;
  double *scored = &before[block_count + 1];
  for (int32_t t = 0; t < cover->own_trials; ++t) {
    const int32_t patch = cover->trial_patches[t];
    cover->trial_numbers[t] = blocks ? mf_block_of(blocks, first_scored(cover, patch)) : 0;
    ++before[cover->trial_numbers[t] + 1];
    *scored += cover->patches[patch].scored;
  }
  mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, before, block_count + 2LL);
  for (int32_t p = 0; p < block_count; ++p)
    before[p + 1] += before[p];
  g->trials = (int64_t)before[block_count];
  g->samples_per_trial = *scored / before[block_count];
  for (int32_t t = 0; t < cover->own_trials; ++t)
    cover->trial_numbers[t] = (int32_t)before[cover->trial_numbers[t]]++;
  free(before);
  return !mf_failed(context);
}

bool mf_list_cloud_trials(mf_context *context, mf_geometry *g, mf_cover *cover) {
  uint64_t *keys = mf_allocate(context, cover->patch_count, sizeof *keys);
  for (int64_t p = 0; keys && p < cover->patch_count; ++p) {
    const bool is_mine = cover->patches[p].scored > 0 && mf_owns_site(g, first_scored(cover, p));
    keys[p] = is_mine ? (uint64_t)first_scored(cover, p) : INT32_MAX;
    cover->own_trials += is_mine;
  }
  cover->trial_patches = keys ? mf_sort_order(context, keys, cover->patch_count) : NULL;
  cover->trial_numbers = mf_allocate(context, cover->own_trials, sizeof *cover->trial_numbers);
  free(keys);
  return cover->trial_patches && cover->trial_numbers && number_trials(context, g, cover);
}

static int compare(const void *a, const void *b) {
  return *(const int32_t *)a - *(const int32_t *)b;
}

const mf_patch *mf_cloud_trial(const mf_cover *cover, int64_t trial) {
  const int32_t *found = bsearch(&(int32_t){(int32_t)trial}, cover->trial_numbers,
                                 (size_t)cover->own_trials, sizeof *found, compare);
  return found ? &cover->patches[cover->trial_patches[found - cover->trial_numbers]] : NULL;
}
