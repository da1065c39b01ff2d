/* Questions about a table's columns that its names and its first rows answer. */
#ifndef MF_PARSERS_TABLE_COLUMNS_H
#define MF_PARSERS_TABLE_COLUMNS_H

#include "table/layout.h"
#include "table/names.h"

enum { MF_NO_COLUMN = -1 };

/* The place of a column in a triple, or -1. */
static inline int mf_place_in(const int triple[3], int column) {
  return triple[0] == column ? 0 : triple[1] == column ? 1 : triple[2] == column ? 2 : -1;
}

static inline double mf_sample_at(const mf_layout *layout, int row, int column) {
  return layout->sample[(ptrdiff_t)row * layout->width + column];
}

static inline mf_meaning mf_column_meaning(const mf_layout *layout, int column) {
  const mf_table_column *c = &layout->columns[column];
  return c->named ? mf_meaning_of(mf_slice_of(c->name)) : (mf_meaning){MF_NAME_PLACEHOLDER, 0};
}

/* The first numeric column of each axis that has this kind of name. Returns how many there are. */
static inline int mf_find_named(const mf_layout *layout, mf_name_kind kind, const int taken[3],
                                int found[3]) {
  int count = 0;
  found[0] = found[1] = found[2] = MF_NO_COLUMN;
  for (int c = 0; layout->has_header && c < layout->width; ++c) {
    const mf_meaning m = mf_column_meaning(layout, c);
    if (m.kind == kind && found[m.axis] == MF_NO_COLUMN && !layout->columns[c].is_text &&
        mf_place_in(taken, c) < 0)
      found[m.axis] = c, ++count;
  }
  return count;
}

#endif
