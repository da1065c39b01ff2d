#include "field/warnings.h"

#include "field/geometry/ranks.h"

/* Of the samples that lie at sites where they differ, and by how much of the range they must. */
static const double MANY = 0.1, DIFFERENT = 0.01;
/* An error of this share of the range is large. */
static const double LARGE_ERROR = 0.02;

static const char *name_of(const char *name) { return name && *name ? name : "the array"; }

bool mf_warn_of_merging(mf_context *context, const mf_geometry *g, const mf_positions *given,
                        const mf_array *array, const mf_channel *first) {
  const int64_t used = g->samples - g->skipped;
  /* A method that averages is meant for repeated measurements. */
  if (g->weights || given->weights || 2 * (double)(used - g->sites) < MANY * (double)used ||
      first->scale == 0)
    return true;
  double *squares = mf_allocate(context, given->count, sizeof *squares), *means = NULL,
         *counts = NULL, differing = 0;
  for (int64_t i = 0; squares && i < given->count; ++i)
    squares[i] = pow((array->values[i * array->components] - first->offset) / first->scale, 2);
  mf_move_to_sites(context, g, (mf_payload){squares, 1, .weights = NULL}, &means, &counts);
  for (int64_t k = 0; !mf_failed(context) && k < mf_own_site_count(g); ++k) {
    const int64_t site = mf_own_site(g, k);
    differing +=
        means[site] - pow(first->values[site], 2) > DIFFERENT * DIFFERENT ? counts[site] : 0;
  }
  if (mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, &differing, 1) &&
      differing > MANY * (double)used)
    mf_warn(context,
            "%.0f of %lld samples of '%s' share their position, and were averaged. Add a "
            "coordinate or set Smoothing.\nTheir values differ. A depth or a time may be missing, "
            "or they are repeated measurements.",
            differing, (long long)used, name_of(array->name));
  free(squares), free(means), free(counts);
  return !mf_failed(context);
}

void mf_warn_of_flat_axis(mf_context *context, const mf_fitted_array *array) {
  const mf_geometry *g = array->geometry;
  if (g->flat_axis > 0 && array->choice.error > LARGE_ERROR)
    mf_warn(context,
            "The extent along %c is too small against the others to predict '%s'. If units differ, "
            "set AxisScales.",
            "xyz"[g->flat_axis - 1], name_of(array->name));
}
