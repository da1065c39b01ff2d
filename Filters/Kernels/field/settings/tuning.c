#include "field/settings/tuning.h"

#include "base/ties.h"

#include <math.h>
#include <string.h>

/* tuning.h says what each constant is for. */
const mf_tuning mf_default_tuning = {
    .box_neighbors = {1, 20, 44, 64},
    .grid_neighbors = {1, 10, 64, 216},
    .overlap = {0.3, MF_OFF_TIES(0.3), MF_OFF_TIES(0.25), MF_OFF_TIES(0.15)},
    .cell_radius = 2.01, /* so that a high-order fit is used only near its samples */
    .small_set = 200,
    .growth = 8, /* the corners of a box of random samples need about 5 */
    .local_neighbors = {1, 12, 24, 30},
    .max_residual = 4e-9,
    .max_standardized_misfit = 300,
    .min_flat_pivot = 1e-8, /* a smaller one turns rounding in the positions into visible changes */
    .overshoot = 0.1,
    .leeway = 0.1,
    .coarsest_sites = {0, 48, 512, 320}, /* every position in a gap pays for all of these */
    .leverage = MF_OFF_TIES_100(6),
    .box_spread = MF_OFF_TIES_100(300),
    .uneven_share = MF_OFF_TIES(0.1),
    .roundness = MF_OFF_TIES(0.5),
    .even_share = MF_OFF_TIES(0.15),
    .spread = MF_OFF_TIES_100(50),
    .thinned_group = 9, /* which keeps about a sixth */
    .thinned_width = MF_OFF_TIES_10(1),
    .ball_neighbors = {1, 20, 44, 52},
    .core = MF_OFF_TIES(0.62),
    .full_weight = 0.15,
    .ball_growth = 1, /* or a bend in a line would decide the slope across it */
    .ridge = 1e-11,
    .margin = 0.25,
    .stretched_neighbors = {1, 20, 44, 80},
    .stretched_support = MF_OFF_TIES(0.9),
    .least_stretch = MF_OFF_TIES_10(2.5),
    .cone = MF_OFF_TIES(0.42), /* 65 degrees, which hides the diagonals of a stretched grid */
    .cell_overlap = 0.2,
    .ring_weights = {1, 0.03, 0.005, 0.0005},
    .least_nodal_pivot = MF_OFF_TIES_BY(1e-6, 1.3e-8),
    .rough = 0.22,
    .allowance = 0.2,
    .cell_overshoot = 0.01,
};

/* These are part of the format, and never change. */
const mf_tuning mf_tuning_of_version_1 = {.box_neighbors = {1, 20, 44, 64},
                                          .grid_neighbors = {1, 10, 64, 216},
                                          .overlap = {0.3, 0.3013, 0.2513, 0.1513},
                                          .cell_radius = 2.01,
                                          .small_set = 200,
                                          .growth = 8,
                                          .local_neighbors = {1, 12, 24, 30},
                                          .max_residual = 4e-9,
                                          .max_standardized_misfit = 300,
                                          .min_flat_pivot = 1e-8,
                                          .overshoot = 0.1,
                                          .leeway = 0.1};

static bool is_within(double value, double least, double most) {
  return value >= least && value <= most;
}

static bool are_within(const double by_rank[4], double least, double most) {
  return is_within(by_rank[1], least, most) && is_within(by_rank[2], least, most) &&
         is_within(by_rank[3], least, most);
}

static bool are_levels_sane(const mf_tuning *t) {
  return are_within(t->coarsest_sites, 16, 512) && t->coarsest_sites[0] == 0 &&
         is_within(t->thinned_group, 3, 16) && t->thinned_width >= 1 &&
         are_within(t->ball_neighbors, 8, 256) && is_within(t->core, 0.1, 0.9) &&
         is_within(t->full_weight, 1e-3, pow(1 - t->core * t->core, 3)) &&
         is_within(t->margin, 0.01, 1) && are_within(t->stretched_neighbors, 8, 256) &&
         is_within(t->stretched_support, 0.1, 0.999) && is_within(t->cone, 0.1, 0.9);
}

bool mf_tuning_is_sane(const mf_tuning *t) {
  double all[MF_TUNING_COUNT];
  memcpy(all, t, sizeof all);
  for (int i = 0; i < MF_TUNING_COUNT; ++i)
    if (!is_within(all[i], 0, 1e4))
      return false;
  const bool has_levels = t->coarsest_sites[0] > 0 || !are_within(t->coarsest_sites, 0, 0);
  return are_within(t->box_neighbors, 8, 256) && are_within(t->grid_neighbors, 1, 1000) &&
         are_within(t->overlap, 0.05, 0.5) && are_within(t->local_neighbors, 1, 256) &&
         t->box_neighbors[0] == 1 && t->grid_neighbors[0] == 1 && t->local_neighbors[0] == 1 &&
         t->cell_radius >= 1 && t->small_set <= 512 && t->growth >= 1 && t->leeway >= 1e-3 &&
         (!has_levels || are_levels_sane(t));
}
