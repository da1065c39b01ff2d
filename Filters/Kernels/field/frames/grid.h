/* Checks and fills an mf_grid. */
#ifndef MF_FIELD_FRAMES_GRID_H
#define MF_FIELD_FRAMES_GRID_H

#include "meshless/grid.h"

#include "base/context.h"

/* The number of nodes, or 0 after a failure. */
int64_t mf_grid_check(mf_context *context, const mf_grid *grid);

/* mf_grid_from_bounds, with cells that are cubes once each side is multiplied by its stretch. */
void mf_fill_grid(mf_context *context, const double bounds[6], const double stretch[3],
                  const int64_t nodes[3], int64_t sample_count, mf_grid *grid);

static inline void mf_grid_node(const mf_grid *grid, int64_t i, int64_t j, int64_t k,
                                double position[3]) {
  for (int a = 0; a < 3; ++a)
    position[a] = grid->origin[a] + ((double)i * grid->step[0][a] + (double)j * grid->step[1][a] +
                                     (double)k * grid->step[2][a]);
}

#endif
