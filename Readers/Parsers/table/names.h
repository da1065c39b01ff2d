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

enum { MF_MAX_NAME = 48 };

/* Letters and digits only, in lower case, up to a unit in brackets. */
mf_slice mf_simplify(mf_slice name, char simple[MF_MAX_NAME]);

/* True if a simplified name only says "position", or whose position, or in which datum. */
bool mf_names_place(mf_slice simple);

/* 0 if the name has a word such as longitude, 1 for a latitude, or -1. */
int mf_geographic_axis(mf_slice name);

/* 1 for the name of a column of minutes of arc, 2 for seconds, or 0. */
int mf_sexagesimal_place(mf_slice name);

/* True for the name of a flag or of a running number: no measurement, if its values are whole. */
bool mf_names_label(mf_slice name);
bool mf_names_time(mf_slice name);
/* True for a depth, a height, or a pressure that may stand for one. */
bool mf_names_vertical(mf_slice name);

static inline bool mf_names_coordinate(mf_slice name) {
  return mf_meaning_of(name).kind <= MF_NAME_LIKE_COORDINATE;
}

#endif
