/* Families: two or three columns whose names differ only in the character that says which component
 * each is, as in U_x, U_y and U_z, in velocity:0 and velocity:1, or in u, v and w. */
#ifndef MF_PARSERS_TABLE_FAMILIES_H
#define MF_PARSERS_TABLE_FAMILIES_H

#include "table/layout.h"

/* What the rest of the name says. The likelier positions come first. */
typedef enum {
  MF_FAMILY_PLACE,
  MF_FAMILY_INITIAL, /* a letter that may stand for a centre or a point */
  MF_FAMILY_UNKNOWN,
  MF_FAMILY_VECTOR,
  MF_FAMILY_SIZES /* neither a place nor a vector */
} mf_family_kind;

typedef struct {
  int columns[3]; /* the last may be MF_NO_COLUMN */
  mf_family_kind kind;
  bool is_numbered;
  char name[96]; /* without the component's character */
} mf_family;

/* True if the column is the first component of a family of numeric columns. */
bool mf_find_family(const mf_layout *layout, int column, mf_family *family);

#endif
