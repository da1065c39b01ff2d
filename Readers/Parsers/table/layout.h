/* How a table is written, as found from the start of its file. */
#ifndef MF_PARSERS_TABLE_LAYOUT_H
#define MF_PARSERS_TABLE_LAYOUT_H

#include "table.h"
#include "table/cells.h"
#include "text.h"

typedef struct {
  char *name;
  bool named, is_text;
  char decimal; /* for mf_read_cell */
} mf_table_column;

typedef struct {
  char delimiter;
  int width;
  mf_table_column *columns;
  bool has_header, guessed_encoding;
  char tag[8]; /* that starts every row, in a first column that is not kept; or "" */
  int64_t promised, promise_line; /* the count of rows that a line gives, or -1 */

  /* The first rows' numbers, from which the columns' roles are judged. */
  int sample_count;
  double *sample; /* [row][column] */
} mf_layout;

/* Leaves the text at the first row. */
bool mf_find_layout(mf_context *context, mf_text *text, const mf_table_options *options,
                    mf_layout *layout);
/* A label such as "#3" in a first column of text starts a row, not a comment. */
static inline bool mf_is_numbered_row(const mf_layout *layout, mf_slice record) {
  return layout->columns[0].is_text && !layout->tag[0] && mf_length(record) > 1 &&
         record.begin[0] == '#' && mf_is_digit(record.begin[1]);
}

void mf_layout_free(mf_layout *layout);

#endif
