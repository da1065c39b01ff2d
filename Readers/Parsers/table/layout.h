/* The layout of a table: its delimiter, header and columns, as found from the start of its file. */
#ifndef MF_PARSERS_TABLE_LAYOUT_H
#define MF_PARSERS_TABLE_LAYOUT_H

#include "table.h"
#include "table/cells.h"
#include "table/degrees.h"
#include "table/names.h"
#include "table/units.h"
#include "text.h"

typedef struct {
  char *name;
  bool named, is_text;
  char decimal; /* for mf_read_cell */
  mf_meaning meaning;
  mf_unit_kind unit;
  bool has_dates;
  bool is_degrees;     /* may hold any form that mf_parse_degrees reads */
  int hemisphere_axis; /* 0 if its cells are E or W, 1 if they are N or S, or -1 */
} mf_table_column;

typedef struct {
  char delimiter;
  int width;
  mf_table_column *columns;
  bool has_header, guessed_encoding;
  char tag[8]; /* a word that starts every row, in a first column that is not kept; or "" */
  /* The number of rows that the header announces, or -1, and its line. */
  int64_t promised, promise_line;

  int64_t first_line; /* the lines before the rows */
  int blank_run;      /* the leading cells that some rows leave empty, as if to repeat them; or 0 */

  /* What an exporter's header says. */
  int dimension;     /* the number of first columns that are coordinates, or 0 */
  bool has_sections; /* only the lines under "[Data]" are rows */
  mf_grid grid;      /* whose nodes the rows are, or one without nodes */

  /* The first rows' numbers, from which the columns' roles are judged. */
  int sample_count;
  double *sample; /* [row][column] */
} mf_layout;

/* Opens the file, or the content that the options give, and passes over some lines. */
bool mf_open_table(mf_context *context, const char *path, const mf_table_options *options,
                   int64_t lines, mf_text *text);

/* Leaves the text at the first row. */
bool mf_find_layout(mf_context *context, mf_text *text, const mf_table_options *options,
                    mf_layout *layout);

/* For a cell that mf_read_cell takes for a word. */
static inline bool mf_read_as_degrees(const mf_table_column *column, mf_slice cell, double *value) {
  mf_degrees degrees;
  if (!column->is_degrees || !mf_parse_degrees(cell, &degrees))
    return false;
  *value = degrees.value;
  return true;
}

/* A label such as "#3" in a first column of text starts a row, not a comment. */
static inline bool mf_is_numbered_row(const mf_layout *layout, mf_slice record) {
  return layout->columns[0].is_text && !layout->tag[0] && mf_length(record) > 1 &&
         record.begin[0] == '#' && mf_is_digit(record.begin[1]);
}

void mf_layout_free(mf_layout *layout);

#endif
