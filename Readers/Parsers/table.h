/* Samples from delimited text, GSLIB and PQR files. docs/readers.md states the rules. */
#ifndef MF_PARSERS_TABLE_H
#define MF_PARSERS_TABLE_H

#include "dataset.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Zeros mean automatic. */
typedef struct mf_table_options {
  const char *coordinates[3]; /* a column's name or number from 1, "None" or "Automatic" */
  const char *encoding;
  char delimiter; /* ' ' stands for any run of spaces and tabs */
  char decimal;
  bool allow_short_rows;
  int skipped_lines;
  int code_count;
  const double *codes; /* numbers that stand for a missing value */
  mf_portion portion;
} mf_table_options;

mf_status mf_read_table(mf_context *context, const char *path, const mf_table_options *options,
                        mf_dataset *dataset);

/* The numeric columns, with names and no data. Reads only the file's start. */
mf_status mf_list_table_columns(mf_context *context, const char *path,
                                const mf_table_options *options, mf_dataset *dataset);

/* True for a table of numbers that is no other format's file. */
bool mf_is_table(mf_context *context, const char *path);

#ifdef __cplusplus
}
#endif
#endif
