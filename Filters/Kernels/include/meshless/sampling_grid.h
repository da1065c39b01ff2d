/* The grid on which to sample the field of some samples. */
#ifndef MESHLESS_SAMPLING_GRID_H
#define MESHLESS_SAMPLING_GRID_H

#include "meshless/team.h"

#ifdef __cplusplus
extern "C" {
#endif

/* As mf_grid_from_bounds, but the cells follow the metric that a fit with these options would take
 * for the array's first component, so that a thin section gets many layers. The options, the team
 * and the array may be null. Of the piece, only the count and the points or the grid are read. With
 * a team it is collective. */
MF_API mf_status mf_grid_for_samples(mf_context *context, const mf_options *options,
                                     const mf_team *team, const mf_piece *piece,
                                     const mf_array *array, const double bounds[6],
                                     const int64_t nodes[3], mf_grid *grid);

#ifdef __cplusplus
}
#endif
#endif
