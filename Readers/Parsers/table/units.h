/* What a unit says about a column. */
#ifndef MF_PARSERS_TABLE_UNITS_H
#define MF_PARSERS_TABLE_UNITS_H

#include "slice.h"

typedef enum {
  MF_UNIT_UNKNOWN,
  MF_UNIT_LENGTH,
  MF_UNIT_DEGREES,
  MF_UNIT_EAST, /* these four are degrees in that direction */
  MF_UNIT_NORTH,
  MF_UNIT_WEST,
  MF_UNIT_SOUTH,
  MF_UNIT_OTHER /* of something that is no position */
} mf_unit_kind;

/* Of a cell that holds only a unit, with or without brackets. */
mf_unit_kind mf_unit_of(mf_slice text);

/* The place of the unit in a name such as "u [m/s]" or "U m/s", with its brackets. It is empty, and
 * at the name's end, if there is none. */
mf_slice mf_unit_in(mf_slice name);

/* 0 for a longitude, 1 for a latitude, or -1. */
static inline int mf_axis_of_unit(mf_unit_kind unit) {
  return unit >= MF_UNIT_EAST && unit <= MF_UNIT_SOUTH ? (int)(unit - MF_UNIT_EAST) % 2 : -1;
}

#endif
