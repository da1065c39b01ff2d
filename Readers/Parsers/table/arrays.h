/* Turns the rows that were read into a dataset. */
#ifndef MF_PARSERS_TABLE_ARRAYS_H
#define MF_PARSERS_TABLE_ARRAYS_H

#include "table/rows.h"

/* Takes the rows' memory over. */
bool mf_make_arrays(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                    mf_rows *rows, mf_dataset *dataset);

#endif
