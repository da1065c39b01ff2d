#include "field/frames/lattice.h"

#include "search/distributed/distribute.h"

/* The only grid that the points could be, going by their box and the first step along each axis. */
static bool guess_grid(mf_context *context, const mf_team *team, const mf_tree *points,
                       double noise, mf_grid *grid) {
  mf_box box = mf_box_empty();
  for (int32_t i = 0; i < points->count; ++i)
    mf_box_add(&box, (double[3]){points->x[0][i], points->x[1][i], points->x[2][i]});
  const double count = (double)mf_team_count(context, team, points->count, NULL);
  if (!mf_reduce_box(context, team, &box))
    return false;
  const double flat = MF_FLAT * mf_box_longest_side(&box) + noise;
  double total = 1;
  *grid = (mf_grid){.nodes = {1, 1, 1}};
  for (int a = 0; a < 3; ++a) {
    const double side = mf_box_side(&box, a), least = side / (2 * count);
    grid->origin[a] = box.lo[a];
    if (side <= flat)
      continue;
    double step = side;
    for (int32_t i = 0; i < points->count; ++i) {
      const double offset = points->x[a][i] - box.lo[a];
      step = mf_lesser(step, offset > least ? offset : side);
    }
    step = mf_team_min(context, team, step);
    if (mf_failed(context))
      return false;
    grid->nodes[a] = llround(side / step) + 1;
    grid->step[a][a] = side / (double)(grid->nodes[a] - 1);
    total *= (double)grid->nodes[a];
  }
  return total == count;
}

/* The index of the node that point i lies on, or -1. */
static int64_t node_of(const mf_grid *grid, const mf_tree *points, int32_t i, double noise) {
  int64_t node = 0;
  for (int a = 2; a >= 0; --a) {
    if (grid->nodes[a] == 1)
      continue;
    const double step = grid->step[a][a], offset = points->x[a][i] - grid->origin[a];
    const int64_t index = (int64_t)(offset / step + 0.5);
    if (fabs(offset - (double)index * step) > 1e-9 * step + noise)
      return -1;
    node = node * grid->nodes[a] + index;
  }
  return node;
}

bool mf_find_lattice(mf_context *context, const mf_team *team, const mf_tree *points, double noise,
                     mf_frame *frame, int64_t nodes[3], int32_t *site) {
  mf_grid grid;
  if (!guess_grid(context, team, points, noise, &grid))
    return false;
  bool *taken = team ? NULL : mf_allocate_zeroed(context, points->count, sizeof(bool));
  bool complete = !mf_failed(context);
  for (int32_t i = 0; complete && i < points->count; ++i) {
    const int64_t node = node_of(&grid, points, i, noise);
    complete = node >= 0 && !(taken && taken[node]);
    if (complete && taken)
      taken[node] = true;
    site[points->source[i]] = (int32_t)node;
  }
  free(taken);
  mf_frame inner;
  if (!mf_team_all(context, team, complete) || !mf_frame_of_grid(context, &grid, &inner, nodes))
    return false;
  mf_frame_append(frame, inner.row, inner.origin);
  frame->rank = inner.rank;
  frame->unit *= inner.unit;
  return true;
}
