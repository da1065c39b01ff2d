/* Coincident points normally become one node, which joins their cells. Where an array has different
 * values at such points, they are the two sides of a crack, and stay apart. */
#ifndef MF_FIELD_CELLS_CRACKS_H
#define MF_FIELD_CELLS_CRACKS_H

#include "meshless/field.h"

#include "field/cells/elements.h"

/* Splits the `joined` nodes at the array's cracks. If it has none, the result's pointers are
 * null. */
mf_nodes mf_split_at_cracks(mf_context *context, const mf_cell_list *list, const mf_nodes *joined,
                            const mf_array *array);

mf_nodes mf_copy_nodes(mf_context *context, const mf_cell_list *list, const mf_nodes *nodes);

#endif
