/* What a column's name says about its meaning. */
#ifndef MF_PARSERS_TABLE_NAMES_H
#define MF_PARSERS_TABLE_NAMES_H

#include "slice.h"

/* In the first six, `axis` says which of three. Coordinates come in order of preference. */
typedef enum {
  MF_NAME_CARTESIAN,
  MF_NAME_PROJECTED,
  MF_NAME_GEOGRAPHIC,
  MF_NAME_LIKE_COORDINATE, /* such as E, north or Y_NAD27: counts only in a pair */
  MF_NAME_NORMAL,
  MF_NAME_COLOR,
  MF_NAME_ID,
  MF_NAME_NO_PLACE,    /* such as an azimuth or a year: never taken for a coordinate */
  MF_NAME_PLACEHOLDER, /* such as V1 or Column2 */
  MF_NAME_OTHER
} mf_name_kind;

typedef struct {
  mf_name_kind kind;
  int axis;
} mf_meaning;

mf_meaning mf_meaning_of(mf_slice name);

static inline bool mf_names_coordinate(mf_slice name) {
  return mf_meaning_of(name).kind <= MF_NAME_LIKE_COORDINATE;
}

#endif
