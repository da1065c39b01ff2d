/* Completes the points of rows whose position is not just three of their numbers. */
#ifndef MF_PARSERS_TABLE_POINTS_H
#define MF_PARSERS_TABLE_POINTS_H

#include "table/rows.h"

/* Adds minutes, seconds and hemispheres to degrees, or places the nodes of a grid. */
bool mf_complete_points(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                        mf_rows *rows);

/* Adds the array Realization if the rows go through the grid more than once. */
bool mf_add_realizations(mf_context *context, const mf_layout *layout, const mf_rows *rows,
                         mf_dataset *dataset);

#endif
