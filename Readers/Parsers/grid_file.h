/* Values on a regular grid: OpenDX, Gaussian cube, ESRI ASCII and SRTM files. */
#ifndef MF_PARSERS_GRID_FILE_H
#define MF_PARSERS_GRID_FILE_H

#include "dataset.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Nodes without data are NaN. Without `values`, only the grid, its unit and any atoms are read. */
mf_status mf_read_grid_file(mf_context *context, const char *path, bool values,
                            mf_dataset *dataset);
bool mf_is_grid_file(mf_context *context, const char *path);

#ifdef __cplusplus
}
#endif
#endif
