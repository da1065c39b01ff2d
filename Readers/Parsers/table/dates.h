/* Dates and times of day, as seconds since the start of 1970 in UTC. */
#ifndef MF_PARSERS_TABLE_DATES_H
#define MF_PARSERS_TABLE_DATES_H

#include "slice.h"
#include "table.h"

/* `order` is for forms such as 01/02/2024, and is not automatic. False if the text is no date. */
bool mf_parse_date(mf_slice text, mf_date_order order, double *seconds);

#endif
