/* Questions about a table's columns that its names and its first rows answer. */
#ifndef MF_PARSERS_TABLE_COLUMNS_H
#define MF_PARSERS_TABLE_COLUMNS_H

#include "table/layout.h"

#include <math.h>

enum { MF_NO_COLUMN = -1 };

/* The place of a column in a triple, or -1. */
static inline int mf_place_in(const int triple[3], int column) {
  return triple[0] == column ? 0 : triple[1] == column ? 1 : triple[2] == column ? 2 : -1;
}

static inline double mf_sample_at(const mf_layout *layout, int row, int column) {
  return layout->sample[(ptrdiff_t)row * layout->width + column];
}

/* The first numeric column of each axis that has this kind of name. Returns how many there are. */
static inline int mf_find_named(const mf_layout *layout, mf_name_kind kind, const int taken[3],
                                int found[3]) {
  int count = 0;
  found[0] = found[1] = found[2] = MF_NO_COLUMN;
  for (int c = 0; c < layout->width; ++c) {
    const mf_meaning m = layout->columns[c].meaning;
    if (m.kind == kind && found[m.axis] == MF_NO_COLUMN && !layout->columns[c].is_text &&
        mf_place_in(taken, c) < 0)
      found[m.axis] = c, ++count;
  }
  return count;
}

/* True if the column has numbers in the first rows, and all are whole and within these bounds. */
static inline bool mf_is_whole_within(const mf_layout *layout, int column, double lo, double hi) {
  bool any = false;
  for (int row = 0; !layout->columns[column].is_text && row < layout->sample_count; ++row) {
    const double value = mf_sample_at(layout, row, column);
    if (!isnan(value) && (value != floor(value) || value < lo || value > hi))
      return false;
    any |= !isnan(value);
  }
  return any;
}

/* True if a column of text is named like the coordinate on this axis. */
static inline bool mf_has_axis_in_words(const mf_layout *layout, int axis) {
  for (const mf_table_column *c = layout->columns; c < layout->columns + layout->width; ++c)
    if (c->is_text && c->meaning.kind <= MF_NAME_GEOGRAPHIC && c->meaning.axis == axis)
      return true;
  return false;
}

typedef struct {
  double lo, hi;
} mf_interval;

/* Of the first rows. */
static inline mf_interval mf_column_range(const mf_layout *layout, int column) {
  mf_interval range = {INFINITY, -INFINITY};
  for (int row = 0; row < layout->sample_count; ++row) {
    range.lo = fmin(range.lo, mf_sample_at(layout, row, column));
    range.hi = fmax(range.hi, mf_sample_at(layout, row, column));
  }
  return range;
}

/* The column that a setting names or numbers from 1, or MF_NO_COLUMN. */
int mf_find_column(const mf_layout *layout, const char *setting);

/* Writes the names of the numeric columns, or of all, as many as fit. */
void mf_list_names(const mf_layout *layout, bool only_numeric, char *list, size_t room);

#endif
