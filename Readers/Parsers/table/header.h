/* Finds the columns' names.  */
#ifndef MF_PARSERS_TABLE_HEADER_H
#define MF_PARSERS_TABLE_HEADER_H

#include "table/survey.h"

/* An empty name leaves the column without one. */
bool mf_set_name(mf_context *context, mf_layout *layout, int column, mf_slice name);

/* The line of names among the records before `first_row`, perhaps behind a comment mark or above
 * a row of units. *header gets its record, or -1. */
bool mf_find_header(mf_context *context, mf_survey *survey, int first_row, mf_layout *layout,
                    int *header);

/* True for a line that has a name for each column, and several names that are known. */
bool mf_is_evident_header(mf_survey *survey, int record);

/* Gives each column a name of its own: Column1 and so on where it has none. */
bool mf_complete_names(mf_context *context, mf_layout *layout);

#endif
