/* Angles as maps and receivers write them: 33.5°, 46°10′05″N, W 7 20.5. */
#ifndef MF_PARSERS_TABLE_DEGREES_H
#define MF_PARSERS_TABLE_DEGREES_H

#include "slice.h"

typedef struct {
  double value;    /* negative to the south and west */
  char hemisphere; /* 'n', 'e', 's', 'w' or 0 */
  bool is_evident; /* false for forms that may also be a label or a time, such as 12W or 7:20 */
} mf_degrees;

bool mf_parse_degrees(mf_slice cell, mf_degrees *degrees);

/* Of a cell that holds only that, as a letter or a word; or 0. */
char mf_hemisphere_of(mf_slice cell);

static inline bool mf_is_negative_hemisphere(char hemisphere) {
  return hemisphere == 's' || hemisphere == 'w';
}

#endif
