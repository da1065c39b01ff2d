#include "field/frames/grid.h"

#include <math.h>

int64_t mf_grid_check(mf_context *context, const mf_grid *grid) {
  if (!mf_require(context, grid, MF_INVALID_ARGUMENT, "The grid is null."))
    return 0;
  const int64_t *n = grid->nodes;
  double last[3];
  mf_grid_node(grid, n[0], n[1], n[2], last);
  const bool usable =
      mf_require(context, n[0] > 0 && n[1] > 0 && n[2] > 0, MF_INVALID_ARGUMENT,
                 "The grid has %lld x %lld x %lld nodes. Each count must be at least 1.",
                 (long long)n[0], (long long)n[1], (long long)n[2]) &&
      mf_require(context, (double)n[0] * (double)n[1] * (double)n[2] < 0x1p56, MF_TOO_LARGE,
                 "A grid of %lld x %lld x %lld nodes is beyond any memory. Use fewer nodes.",
                 (long long)n[0], (long long)n[1], (long long)n[2]) &&
      mf_require(context, isfinite(last[0] + last[1] + last[2]), MF_INVALID_ARGUMENT,
                 "The grid's origin and steps must be finite numbers.");
  return usable ? n[0] * n[1] * n[2] : 0;
}

/* Spreads a budget of nodes over the open axes, in cells as near to cubes as the sides allow. */
static void choose_nodes(const double side[3], int64_t sample_count, int64_t nodes[3]) {
  /* By the number of open axes: enough for a smooth picture, and few enough to stay interactive. */
  static const double least[] = {1, 1e3, 512.0 * 512, 1e6},
                      most[] = {1, 1e6, 4096.0 * 4096, 0x1p24};
  int open = 0;
  double longest = 0;
  for (int a = 0; a < 3; ++a) {
    open += nodes[a] == 0;
    longest = fmax(longest, nodes[a] == 0 ? side[a] : 0);
  }
  double budget = fmin(fmax(ldexp((double)sample_count, open), least[open]), most[open]);
  for (int a = 0; a < 3; ++a)
    budget = fmin(budget, most[3] / fmax((double)nodes[a], 1));
  /* The thinnest axis goes first: it gets at least two nodes, and the others share the rest. */
  for (; open > 0; --open) {
    int thinnest = 0;
    double volume = 1;
    for (int a = 0; a < 3; ++a)
      if (nodes[a] == 0) {
        volume *= side[a] / longest;
        thinnest = nodes[thinnest] != 0 || side[a] < side[thinnest] ? a : thinnest;
      }
    const double wanted = side[thinnest] / longest * pow(budget / volume, 1.0 / open);
    nodes[thinnest] = (int64_t)fmax(2, round(wanted));
    budget /= (double)nodes[thinnest];
  }
}

void mf_fill_grid(mf_context *context, const double bounds[6], const double stretch[3],
                  const int64_t nodes[3], int64_t sample_count, mf_grid *grid) {
  double side[3], stretched[3], longest = 0;
  *grid = (mf_grid){0};
  for (int a = 0; a < 3; ++a, bounds += 2) {
    side[a] = bounds[1] - bounds[0];
    if (!mf_require(context, isfinite(side[a]) && side[a] >= 0, MF_INVALID_ARGUMENT,
                    "The sampling bounds run from %g to %g along %c. Give the minimum first.",
                    bounds[0], bounds[1], "xyz"[a]) ||
        !mf_require(context, nodes[a] >= 0, MF_INVALID_ARGUMENT,
                    "The sampling dimensions are %lld along %c. Use 1 or more, or 0 for automatic.",
                    (long long)nodes[a], "xyz"[a]))
      return;
    grid->origin[a] = bounds[0];
    longest = fmax(longest, stretched[a] = stretch[a] * side[a]);
  }
  for (int a = 0; a < 3; ++a)
    grid->nodes[a] = stretched[a] > (nodes[a] ? 0 : 1e-6 * longest) ? nodes[a] : 1;
  choose_nodes(stretched, sample_count, grid->nodes);
  double finest = INFINITY;
  for (int a = 0; a < 3; ++a)
    if (grid->nodes[a] > 1) {
      grid->step[a][a] = side[a] / (double)(grid->nodes[a] - 1);
      finest = fmin(finest, grid->step[a][a]);
    }
  for (int a = 0; a < 3; ++a)
    if (grid->nodes[a] == 1) {
      grid->origin[a] += side[a] / 2;
      grid->step[a][a] = isfinite(finest) ? finest : 1;
    }
  mf_grid_check(context, grid);
}

mf_status mf_grid_from_bounds(mf_context *context, const double bounds[6], const int64_t nodes[3],
                              int64_t sample_count, mf_grid *grid) {
  if (mf_begin(context) && mf_require(context, bounds && nodes && grid, MF_INVALID_ARGUMENT,
                                      "The bounds, the node counts or the grid is null."))
    mf_fill_grid(context, bounds, (double[3]){1, 1, 1}, nodes, sample_count, grid);
  return mf_end(context);
}
