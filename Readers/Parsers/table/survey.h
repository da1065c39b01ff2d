/* The records at the start of a file, cut with one delimiter: what the layout is judged from. */
#ifndef MF_PARSERS_TABLE_SURVEY_H
#define MF_PARSERS_TABLE_SURVEY_H

#include "table/layout.h"

enum { MF_SURVEY_RECORDS = 2000 };

typedef struct {
  mf_slice text;
  int64_t line;
  int width, filled, numbers; /* of cells; all 0 in a comment */
} mf_record;

typedef struct {
  char delimiter;
  int count; /* without the empty ones */
  mf_record records[MF_SURVEY_RECORDS];
  int width, rows;    /* the usual width of records with numbers, and how many have it */
  bool expects_names; /* an exporter has written them, so that they are no title */
  int joined;         /* rows in which some cell is several numbers */
  mf_slice cells[MF_MAX_COLUMNS];
  /* Numbers in parentheses, such as (1 0 0), are a group, and so is each cell outside them. */
  int groups;
  unsigned char place_in_group[MF_MAX_COLUMNS]; /* from 1 in parentheses, and else 0 */
} mf_survey;

/* Surveys the lines after line `line`. A delimiter of 0 is chosen. */
void mf_survey_text(mf_slice lines, int64_t line, char delimiter, mf_survey *survey);

/* Splits a record into survey->cells, with empty ones up to the usual width. */
mf_slice *mf_survey_cells(mf_survey *survey, int record);

/* Sets the groups from one row. */
void mf_survey_groups(mf_survey *survey, int record);

static inline bool mf_has_usual_width(const mf_survey *survey, int record) {
  const mf_record *r = &survey->records[record];
  return r->filled <= survey->width && survey->width <= r->width;
}

static inline bool mf_may_be_row(const mf_survey *survey, int record) {
  return survey->records[record].numbers > 0 && mf_has_usual_width(survey, record);
}

#endif
