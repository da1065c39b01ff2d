/* A regular grid in space, with any orientation. */
#ifndef MESHLESS_GRID_H
#define MESHLESS_GRID_H

#include "meshless/context.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Node (i, j, k) lies at origin + i step[0] + j step[1] + k step[2]. In arrays, i runs fastest. */
typedef struct mf_grid {
  int64_t nodes[3];
  double origin[3];
  double step[3][3];
} mf_grid;

/* The axis-aligned grid over bounds = {xmin, xmax, ymin, ymax, zmin, zmax}. An axis with no extent
 * gets one node. Axes whose entry of `nodes` is 0 get cells as near to cubes as possible, finer
 * than the spacing of `sample_count` samples, within a size that stays interactive. */
MF_API mf_status mf_grid_from_bounds(mf_context *context, const double bounds[6],
                                     const int64_t nodes[3], int64_t sample_count, mf_grid *grid);

#ifdef __cplusplus
}
#endif
#endif
