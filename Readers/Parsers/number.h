/* Decimal numbers, rounded correctly and read the same in every locale. */
#ifndef MF_PARSERS_NUMBER_H
#define MF_PARSERS_NUMBER_H

#include "slice.h"

#include <stdint.h>

/* The whole slice as digits with at most one `point`, a sign and an exponent. Fortran's exponents
 * count: 1.5D+03, and 1.5-103 for those of three digits. */
bool mf_parse_decimal(mf_slice text, char point, double *value);

/* The same with a point, and also nan and inf. */
bool mf_parse_number(mf_slice text, double *value);

/* The same, or with a decimal comma, for formats in which a comma means nothing else. */
static inline bool mf_parse_either_mark(mf_slice text, double *value) {
  return mf_parse_number(text, value) || mf_parse_decimal(text, ',', value);
}

/* A whole number of at most 18 digits. */
bool mf_parse_integer(mf_slice text, int64_t *value);

#endif
