/* Sets up a geometry for a mesh. Its own sites stay those of the bare points, in a tree. The method
 * that follows the cells is fitted on a second geometry, whose sites are the mesh's nodes or
 * cells. */
#ifndef MF_FIELD_SETUP_ON_CELLS_H
#define MF_FIELD_SETUP_ON_CELLS_H

#include "meshless/field.h"

#include "field/geometry/geometry.h"
#include "field/settings/basis.h"

/* True if the user has set nothing that only the RBF patches have, such as a kernel or
 * smoothing. */
bool mf_may_follow_cells(const mf_options *options);

/* True for the samples that some cell has. */
bool *mf_find_samples_of_cells(mf_context *context, const mf_cell_list *cells);

/* False if an array is known at so few points that it is better taken as scattered samples. */
bool mf_fills_cells(mf_context *context, const mf_cell_list *cells, const bool *usable);

/* Sets the elements of a geometry that has its sites. `whole` is null, or has all the samples. */
bool mf_attach_elements(mf_context *context, mf_geometry *geometry, const mf_geometry *whole);

/* The second geometry for an array, which depends on the array's cracks. Reloads the channels onto
 * its sites. */
mf_geometry *mf_geometry_on_cells(mf_context *context, const mf_geometry *whole,
                                  const mf_geometry *geometry, const mf_array *array,
                                  mf_channel *channels);

#endif
