#include "table/survey.h"

mf_slice *mf_survey_cells(mf_survey *survey, int record) {
  const mf_slice text = survey->records[record].text;
  int filled = 0;
  for (int i = mf_split_record(text, survey->delimiter, MF_MAX_COLUMNS, survey->cells, &filled);
       i < survey->width && i < MF_MAX_COLUMNS; ++i)
    survey->cells[i] = (mf_slice){text.end, text.end};
  return survey->cells;
}

void mf_survey_groups(mf_survey *survey, int record) {
  const mf_slice *cells = mf_survey_cells(survey, record);
  const char *c = survey->records[record].text.begin;
  survey->groups = 0;
  for (int i = 0, place = 0; i < survey->width; ++i) {
    for (; c < cells[i].end && (c < cells[i].begin || *c == '('); ++c)
      place = *c == '(' ? 1 : *c == ')' ? 0 : place;
    survey->place_in_group[i] = (unsigned char)place;
    survey->groups += place < 2;
    if (place > 0 && place < 255)
      ++place;
    if (!mf_is_empty(cells[i]) && cells[i].end[-1] == ')') {
      survey->place_in_group[i] = (unsigned char)(place == 2 ? 0 : survey->place_in_group[i]);
      place = 0;
    }
    c = cells[i].end;
  }
}

/* Numbers with another delimiter between them show that the record was cut at the wrong one. */
static bool is_several_numbers(mf_slice cell) {
  bool parted = false, digits = false;
  for (const char *c = cell.begin; c < cell.end; ++c) {
    if (!mf_is_digit(*c) && !strchr(" \t,;|.+-eEdD", *c))
      return false;
    parted |= strchr(" \t,;|", *c) != NULL;
    digits |= mf_is_digit(*c);
  }
  return parted && digits;
}

static void measure(mf_survey *survey, mf_record *r) {
  r->width = mf_split_record(r->text, survey->delimiter, MF_MAX_COLUMNS, survey->cells, &r->filled);
  bool joined = false;
  for (int i = 0; i < r->filled && i < MF_MAX_COLUMNS; ++i) {
    const mf_slice cell = survey->cells[i];
    double value = 0;
    const mf_cell_kind kind = mf_read_cell(cell, '.', &value);
    r->numbers += kind == MF_CELL_NUMBER;
    joined |= kind == MF_CELL_WORD && (cell.end == r->text.end || *cell.end != '"') &&
              is_several_numbers(cell);
  }
  survey->joined += joined;
}

/* The width with the most records; of equals the greater, since a cut row or a count is shorter. */
static void find_width(mf_survey *survey) {
  short counts[MF_MAX_COLUMNS + 2] = {0};
  for (int i = 0; i < survey->count; ++i) {
    const mf_record *r = &survey->records[i];
    const int width = r->width > MF_MAX_COLUMNS ? MF_MAX_COLUMNS + 1 : r->width;
    if (r->numbers > 0 && (++counts[width] > survey->rows ||
                           (counts[width] == survey->rows && width > survey->width)))
      survey->rows = counts[width], survey->width = width;
  }
}

static void survey_with(mf_slice lines, int64_t line, char delimiter, mf_survey *survey) {
  survey->delimiter = delimiter;
  survey->groups = survey->count = survey->width = survey->rows = survey->joined = 0;
  while (!mf_is_empty(lines) && survey->count < MF_SURVEY_RECORDS) {
    mf_record r = {.line = line + 1};
    const int taken = mf_take_record(&lines, delimiter, &r.text);
    if (!taken)
      r.text = mf_take_line(&lines);
    line += taken ? taken : 1;
    const bool comment = mf_is_comment(r.text);
    if (!comment)
      measure(survey, &r);
    if (comment || r.filled > 0)
      survey->records[survey->count++] = r;
  }
  find_width(survey);
}

void mf_survey_text(mf_slice lines, int64_t line, char delimiter, mf_survey *survey) {
  /* Rarer marks first: spaces and commas also turn up inside cells. */
  static const char candidates[] = "\t;|, ";
  double best = -1;
  char chosen = delimiter;
  for (const char *c = candidates; !delimiter && *c; ++c) {
    if (*c != ' ' && !memchr(lines.begin, *c, mf_length(lines)))
      continue;
    survey_with(lines, line, *c, survey);
    const double score = survey->rows * (survey->width > 1 ? 1 : 0.1) *
                         (2 * survey->joined > survey->rows ? 0.2 : 1);
    if (score > (chosen == '\t' && *c == ' ' ? 1 : 1.25) * best) /* tabs may only be padding */
      best = score, chosen = *c;
  }
  survey_with(lines, line, chosen, survey);
}
