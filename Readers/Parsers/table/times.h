/* The time of each row. */
#ifndef MF_PARSERS_TABLE_TIMES_H
#define MF_PARSERS_TABLE_TIMES_H

#include "table.h"

/* Sets the dataset's times from its column of that name, which holds numbers or dates. */
bool mf_read_times(mf_context *context, const char *name, mf_date_order order, mf_dataset *dataset);

#endif
