/* What a user should know about the rows that were read. */
#ifndef MF_PARSERS_TABLE_WARNINGS_H
#define MF_PARSERS_TABLE_WARNINGS_H

#include "table/rows.h"

/* Of what was left out, of suspect values, and of positions that repeat. */
bool mf_warn_of_rows(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                     const mf_rows *rows);

#endif
