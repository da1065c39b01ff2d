/* Cuts text into records and cells, and says what a cell holds. */
#ifndef MF_PARSERS_TABLE_CELLS_H
#define MF_PARSERS_TABLE_CELLS_H

#include "slice.h"

#include <stdint.h>

enum { MF_MAX_COLUMNS = 16384 };

/* Takes a record off a block of whole lines: one line, or more if a quoted cell spans them.
 * Returns the lines taken, or 0 if a quote is still open at the end of the block. */
int mf_take_record(mf_slice *lines, char delimiter, mf_slice *record);

/* Writes up to `room` cells, trimmed and without their quotes. Returns the number there are, and in
 * *filled the number up to the last that is not empty. */
int mf_split_record(mf_slice record, char delimiter, int room, mf_slice *cells, int *filled);

/* True if a record starts with a comment mark. */
bool mf_is_comment(mf_slice record);

typedef enum {
  MF_CELL_NUMBER,
  MF_CELL_MISSING, /* empty, or a usual word for that */
  MF_CELL_WORD,
  MF_CELL_AMBIGUOUS /* such as 1,234 */
} mf_cell_kind;

/* Reads numbers with either decimal mark, with thousands grouped, or in degrees. `decimal` settles
 * those like 1,234; with 0, 1.234 has a decimal point and 1,234 is ambiguous. Other cells give NaN.
 */
mf_cell_kind mf_read_cell(mf_slice cell, char decimal, double *value);

/* The decimal mark that a number proves, or 0. */
char mf_decimal_evidence(mf_slice cell);

/* Turns each "" of a copied cell into one quote, in place. Returns the new length. */
int64_t mf_undouble_quotes(char *string);

#endif
