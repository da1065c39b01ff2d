/* Reads the rows of a table whose layout is known, in parallel. */
#ifndef MF_PARSERS_TABLE_ROWS_H
#define MF_PARSERS_TABLE_ROWS_H

#include "table/roles.h"

typedef struct {
  mf_buffer values; /* doubles or strings; nothing for a coordinate */
  /* The size of `values` after the last batch that was kept. A batch that belongs to another
   * portion of the file is dropped by cutting back to this. */
  int64_t kept_size;
  atomic_llong numbers;
  atomic_bool exceeds_bytes; /* only set for colours */
  int64_t words;
  int64_t labels; /* words other than the first one, and other than a detection limit like <0.5 */
  int64_t first_word_line;
  char first_word[64];
} mf_column_data;

/* Lines that are left out, for a warning. */
typedef struct {
  int64_t count, first_line;
} mf_omission;

typedef struct {
  int64_t count, total; /* in this portion, and in the file */
  int64_t first;        /* the rows before this portion */
  mf_buffer points;
  mf_column_data *columns;
  mf_omission placeless; /* rows without coordinates */
  mf_omission prose;     /* lines of text between rows */
  mf_omission totals;
  bool guessed_encoding;
} mf_rows;

bool mf_read_rows(mf_context *context, mf_text *text, const mf_layout *layout,
                  const mf_roles *roles, const mf_table_options *options, mf_rows *rows);
void mf_rows_free(mf_rows *rows, int width);

#endif
