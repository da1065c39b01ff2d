/* Gathers the evidence on each column: from its name, its unit, and the form of its cells. */
#ifndef MF_PARSERS_TABLE_DESCRIBE_H
#define MF_PARSERS_TABLE_DESCRIBE_H

#include "table/survey.h"

/* For columns that have their names. The rows start at record `first`. */
void mf_describe_columns(mf_survey *survey, int first, const mf_table_options *options,
                         mf_layout *layout);

#endif
