/* Points that are repeated at a seam join their cells. Where an array has different values at them,
 * they are the two sides of a crack. */
#ifndef MF_FIELD_CELLS_CRACKS_H
#define MF_FIELD_CELLS_CRACKS_H

#include "meshless/field.h"

#include "field/cells/elements.h"

/* Gives the nodes in which only faces with the same values are joined. They have no arrays if
 * the array has no crack. */
mf_nodes mf_part_nodes(mf_context *context, const mf_cell_list *list, const mf_nodes *joined,
                       const mf_array *array);

mf_nodes mf_copy_nodes(mf_context *context, const mf_cell_list *list, const mf_nodes *nodes);

#endif
