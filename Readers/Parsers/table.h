/* Samples from delimited text, GSLIB and PQR files. docs/readers.md states the rules. */
#ifndef MF_PARSERS_TABLE_H
#define MF_PARSERS_TABLE_H

#include "dataset.h"

#ifdef __cplusplus
extern "C" {
#endif

/* For dates such as 01/02/2024. */
typedef enum mf_date_order { MF_ANY_DATE_ORDER, MF_DAY_FIRST, MF_MONTH_FIRST } mf_date_order;

/* Zeros mean automatic. */
typedef struct mf_table_options {
  const char *coordinates[3]; /* a column's name or number from 1, "None" or "Automatic" */
  const char *encoding;
  char delimiter; /* ' ' stands for any run of spaces and tabs */
  char decimal;
  bool allow_short_rows;
  int skipped_lines;
  mf_date_order date_order;
  int code_count;
  const double *codes; /* numbers that stand for a missing value */
  mf_portion portion;  /* must be the whole if there is a time */
  const char *time;    /* a column's name or number; "None" or null gives no times */
  const char *content; /* UTF-8 that is read instead of the file, if it is not null */
  int64_t content_size;
} mf_table_options;

bool mf_has_time(const mf_table_options *options);

mf_status mf_read_table(mf_context *context, const char *path, const mf_table_options *options,
                        mf_dataset *dataset);

/* The columns, with names and types but no data, and the choice of coordinates if there is one. */
mf_status mf_list_table_columns(mf_context *context, const char *path,
                                const mf_table_options *options, mf_dataset *dataset);

/* False for the name of a coordinate, an id, a flag, a time, a normal or a colour. */
bool mf_names_values(const char *name);

/* True for a table of numbers that is no other format's file. A file with an ending that ParaView
 * reads itself, such as .csv, must also have evident coordinate columns and parse without an error.
 */
bool mf_is_table(mf_context *context, const char *path);

#ifdef __cplusplus
}
#endif
#endif
