/* Finds the columns' names. Each function leaves the layout alone if its form is not there. */
#ifndef MF_PARSERS_TABLE_HEADER_H
#define MF_PARSERS_TABLE_HEADER_H

#include "table/survey.h"

/* GSLIB: a title, the number of columns, and a line for each name. Takes these off the text. */
bool mf_take_gslib_header(mf_context *context, mf_text *text, mf_layout *layout);

/* The line of names among the records before `first_row`, perhaps behind a comment mark or above
 * a row of units. *header gets its record, or -1. */
bool mf_find_header(mf_context *context, mf_survey *survey, int first_row, mf_layout *layout,
                    int *header);

/* Gives each column a name of its own: Column1 and so on where it has none. */
bool mf_complete_names(mf_context *context, mf_layout *layout);

#endif
