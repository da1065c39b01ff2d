#include "table/layout.h"

#include "number.h"

#include "table/describe.h"
#include "table/exporters.h"
#include "table/header.h"

#include <math.h>

void mf_layout_free(mf_layout *layout) {
  for (int c = 0; layout->columns && c < layout->width; ++c)
    free(layout->columns[c].name);
  free(layout->columns);
  free(layout->sample);
  *layout = (mf_layout){0};
}

static mf_cell_kind read_column_cell(const mf_table_column *column, mf_slice cell, double *value) {
  const mf_cell_kind kind = mf_read_cell(cell, column->decimal == ',' ? ',' : '.', value);
  return kind == MF_CELL_WORD && mf_read_as_degrees(column, cell, value) ? MF_CELL_NUMBER : kind;
}

typedef struct {
  int numbers, words, points, commas;
} tally;

/* Sets each column's type and decimal mark from the records from `first` on. */
static bool judge_columns(mf_context *context, mf_survey *survey, int first, char decimal,
                          mf_layout *layout) {
  tally all = {0}, *tallies = mf_allocate_zeroed(context, layout->width, sizeof *tallies);
  for (int i = first; tallies && i < survey->count; ++i) {
    const mf_slice *cells = mf_may_be_row(survey, i) ? mf_survey_cells(survey, i) : NULL;
    for (int c = 0; cells && c < layout->width; ++c) {
      double value = 0;
      const mf_cell_kind kind = mf_read_cell(cells[c], '.', &value);
      const char mark = mf_decimal_evidence(cells[c]);
      tallies[c].numbers += kind == MF_CELL_NUMBER;
      tallies[c].words += kind == MF_CELL_WORD;
      tallies[c].points += mark == '.', all.points += mark == '.';
      tallies[c].commas += mark == ',', all.commas += mark == ',';
    }
  }
  for (int c = 0; tallies && c < layout->width; ++c) {
    mf_table_column *column = &layout->columns[c];
    const tally *evidence = tallies[c].points + tallies[c].commas > 0 ? &tallies[c] : &all;
    column->is_text = tallies[c].words > tallies[c].numbers;
    column->decimal = decimal;
    if (!decimal && (evidence->points > 0) != (evidence->commas > 0))
      column->decimal = evidence->points ? '.' : ',';
  }
  free(tallies);
  return tallies != NULL;
}

/* A record of the usual width is a row unless its words make it a header or a title. */
static bool is_row(mf_survey *survey, int record, const mf_layout *layout) {
  const mf_record *r = &survey->records[record];
  if (r->numbers == 0 || r->filled > layout->width || (r->width < layout->width && r->numbers < 2))
    return false;
  const mf_slice *cells = mf_survey_cells(survey, record);
  int numbers = 0, words = 0;
  for (int c = 0; c < layout->width; ++c) {
    double value = 0;
    const mf_cell_kind kind = read_column_cell(&layout->columns[c], cells[c], &value);
    if (layout->columns[c].is_text)
      continue;
    numbers += kind == MF_CELL_NUMBER;
    words += kind == MF_CELL_WORD ? 1 + (c == 0 || mf_names_coordinate(cells[c])) : 0;
  }
  return numbers > 0 && (words == 0 || (words == 1 && numbers > 1));
}

/* Like the count that starts a Leica .pts file: one whole number, in a table of several columns. */
static bool is_count(mf_survey *survey, int record, int64_t *count) {
  return survey->records[record].filled == 1 && survey->width > 1 &&
         mf_parse_integer(mf_survey_cells(survey, record)[0], count) && *count >= 0;
}

/* pandas writes 0, 1, 2, ... above columns that have no names. */
static bool is_numbering(mf_survey *survey, int record) {
  const mf_slice *cells = mf_survey_cells(survey, record);
  const int first = mf_is_empty(cells[0]);
  int64_t number = 0;
  for (int c = first; c < survey->width; ++c)
    if (!mf_parse_integer(cells[c], &number) || number != c - first)
      return false;
  return survey->width > 2 && record + 1 < survey->count &&
         !mf_parse_integer(mf_survey_cells(survey, record + 1)[first], &number);
}

static bool is_same_text(const mf_survey *survey, int a, int b) {
  const mf_slice one = survey->records[a].text, other = survey->records[b].text;
  return mf_length(one) == mf_length(other) && !memcmp(one.begin, other.begin, mf_length(one));
}

/* Sets *ceiling to the first record that belongs to the table, if some do not. */
static int find_first_row(mf_context *context, mf_survey *survey, const mf_layout *layout,
                          int *ceiling) {
  int64_t count = 0;
  int first = 0;
  while (first < survey->count &&
         (!is_row(survey, first, layout) || is_count(survey, first, &count)))
    ++first;
  /* Numbers in a title, such as a date, do not make it a row if names follow it. */
  for (int i = first + 1; !layout->has_header && i < survey->count && i < first + 20; ++i) {
    const mf_slice *cells = mf_survey_cells(survey, i);
    int names = 0;
    for (int c = 0; survey->records[i].width > 0 && c < layout->width; ++c)
      names += mf_names_coordinate(cells[c]);
    if (names > 1 && i + 1 < survey->count && is_row(survey, i + 1, layout) &&
        survey->records[first].numbers < survey->records[i + 1].numbers)
      return i + 1;
  }
  /* A row or two under a header of their own, and then another, tell of the table that follows. */
  for (int i = first + 1; first > 0 && !layout->has_header && i < first + 3; ++i)
    if (i + 2 < survey->count && survey->records[i].numbers == 0 &&
        survey->records[first - 1].numbers < 2 && mf_is_evident_header(survey, i) &&
        !is_same_text(survey, first - 1, i) && is_row(survey, i + 1, layout) &&
        is_row(survey, i + 2, layout)) {
      mf_warn(context, "Line %lld has names of its own, so the rows above it are not read.",
              (long long)survey->records[i].line);
      *ceiling = i;
      return i + 1;
    }
  if (first < survey->count && !layout->has_header && is_numbering(survey, first)) {
    mf_warn(context, "Line %lld numbers the columns from 0, and is not read as a sample.",
            (long long)survey->records[first].line);
    ++first;
  }
  return first;
}

/* Finds a short word that starts every row, like the "p" of "p x y z". Returns the first such row.
 */
static int find_tag(mf_survey *survey, int first, mf_layout *layout) {
  int last = survey->count - 1, start = first;
  while (last > first && !mf_may_be_row(survey, last))
    --last;
  const mf_slice tag = mf_survey_cells(survey, last)[0];
  if (!layout->columns[0].is_text || mf_is_empty(tag) || mf_length(tag) >= sizeof layout->tag)
    return first;
  char word[sizeof layout->tag] = "";
  memcpy(word, tag.begin, mf_length(tag));
  bool seen = false;
  for (int i = first; i <= last; ++i) {
    if (!mf_may_be_row(survey, i))
      continue;
    const mf_slice cell = mf_survey_cells(survey, i)[0];
    const bool tagged = mf_equals(cell, word);
    /* Only a few one-letter settings may come before: anything else is a column of labels. */
    if (!tagged &&
        (seen || mf_length(cell) != 1 || mf_length(tag) != 1 || 10 * (i - first + 1) > last))
      return first;
    start = tagged && !seen ? i : start;
    seen |= tagged;
  }
  memcpy(layout->tag, word, sizeof word);
  return start;
}

static bool take_sample(mf_context *context, mf_survey *survey, int first, mf_layout *layout) {
  free(layout->sample);
  layout->sample_count = 0;
  layout->sample = mf_allocate(context, (int64_t)survey->rows * layout->width, sizeof(double));
  for (int i = first; layout->sample && i < survey->count && layout->sample_count < survey->rows;
       ++i) {
    if (!mf_may_be_row(survey, i) || !is_row(survey, i, layout))
      continue;
    const mf_slice *cells = mf_survey_cells(survey, i);
    double *row = layout->sample + (ptrdiff_t)layout->sample_count++ * layout->width;
    for (int c = 0; c < layout->width; ++c)
      read_column_cell(&layout->columns[c], cells[c], &row[c]);
  }
  return layout->sample != NULL;
}

/* Notes a count above the table. Returns where the rows start: at any line that could be a damaged
 * one, so that it is reported and not passed over as a title. */
static int scan_preamble(mf_survey *survey, int header, int first, mf_layout *layout) {
  for (int i = 0; i < first; ++i) {
    const mf_record *r = &survey->records[i];
    const bool adjoins = i > header || i + 1 == header || i == 0;
    int64_t count = 0;
    if (adjoins && is_count(survey, i, &count))
      layout->promised = count, layout->promise_line = r->line;
    else if (i > header && r->numbers > 0 && !is_numbering(survey, i) &&
             (layout->has_header || (r->numbers > 1 && 2 * r->numbers >= r->filled)))
      return i;
    if (i > header && mf_is_numbered_row(layout, r->text))
      return i;
  }
  return first;
}

static bool check_width(mf_context *context, mf_survey *survey, bool allow_short,
                        mf_layout *layout) {
  if (survey->rows == 0)
    return mf_fail(context, MF_INVALID_DATA, "There is no row of numbers up to line %lld.",
                   (long long)(survey->count ? survey->records[survey->count - 1].line : 1));
  for (int i = 0; allow_short && survey->delimiter != ' ' && i < survey->count; ++i)
    survey->width =
        survey->records[i].filled > survey->width ? survey->records[i].filled : survey->width;
  for (int i = 0; allow_short && i < survey->count; ++i)
    if (survey->records[i].numbers > 1 && survey->records[i].width < survey->width)
      survey->records[i].width = survey->width, ++survey->rows;
  if (survey->width > MF_MAX_COLUMNS)
    return mf_fail(context, MF_TOO_LARGE, "The rows from line %lld on have more than %d columns.",
                   (long long)survey->records[0].line, MF_MAX_COLUMNS);
  if (layout->columns) {
    survey->width = layout->width;
    return mf_require(context, mf_has_usual_width(survey, 0) || allow_short, MF_INVALID_DATA,
                      "Line %lld has %d cells, but the header names %d columns.",
                      (long long)survey->records[0].line, survey->records[0].width, layout->width);
  }
  layout->columns = mf_allocate_zeroed(context, survey->width, sizeof *layout->columns);
  layout->width = survey->width;
  return layout->columns != NULL;
}

static mf_slice first_section(mf_slice lines, const mf_layout *layout) {
  for (mf_slice rest = lines; layout->has_sections && !mf_is_empty(rest);) {
    const mf_slice line = mf_take_line(&rest);
    if (!mf_is_empty(mf_section_title(line)))
      return (mf_slice){lines.begin, line.begin};
  }
  return lines;
}

static bool analyse(mf_context *context, mf_text *text, const mf_table_options *options,
                    mf_survey *survey, mf_layout *layout) {
  mf_survey_text(first_section(text->lines, layout), text->line, options->delimiter, survey);
  layout->delimiter = survey->delimiter;
  survey->expects_names = layout->dimension > 0;
  if (!check_width(context, survey, options->allow_short_rows, layout) ||
      !judge_columns(context, survey, 0, options->decimal, layout))
    return false;
  int ceiling = 0, first = find_first_row(context, survey, layout, &ceiling), header = -1;
  survey->count -= ceiling, first -= ceiling;
  memmove(survey->records, survey->records + ceiling, sizeof(mf_record) * (size_t)survey->count);
  if (first == survey->count)
    return mf_fail(context, MF_INVALID_DATA, "There is no row of numbers up to line %lld.",
                   (long long)survey->records[first - 1].line);
  if (!judge_columns(context, survey, first, options->decimal, layout))
    return false;
  const int untagged = first;
  mf_survey_groups(survey, first);
  first = find_tag(survey, first, layout);
  if (!take_sample(context, survey, first, layout) ||
      (!layout->has_header && !mf_find_header(context, survey, untagged, layout, &header)))
    return false;
  if (layout->columns[0].named) /* a column of labels after all */
    layout->tag[0] = '\0';
  const int start = scan_preamble(survey, header, untagged, layout);
  first = layout->tag[0] && start == untagged ? first : start;
  text->lines.begin = survey->records[first].text.begin;
  layout->first_line = text->line = survey->records[first].line - 1;
  if (!mf_complete_names(context, layout))
    return false;
  mf_describe_columns(survey, first, options, layout);
  return take_sample(context, survey, first, layout);
}

bool mf_open_table(mf_context *context, const char *path, const mf_table_options *options,
                   int64_t lines, mf_text *text) {
  bool open = options->content
                  ? mf_text_open_bytes(context, options->content, options->content_size, text)
                  : mf_text_open(context, path, options->encoding, text);
  for (mf_slice skipped; open && text->line < lines;)
    open = mf_text_take_line(context, text, &skipped);
  return !mf_failed(context);
}

bool mf_find_layout(mf_context *context, mf_text *text, const mf_table_options *options,
                    mf_layout *layout) {
  *layout = (mf_layout){.promised = -1};
  mf_slice line;
  while (text->line < options->skipped_lines)
    if (!mf_text_take_line(context, text, &line))
      return mf_fail(context, MF_INVALID_DATA, "The file ends at line %lld. Lower SkipLines.",
                     (long long)text->line);
  /* Enough text for a long preamble, or for several very wide rows. */
  while (mf_length(text->lines) < 1U << 20U && mf_text_read_more(context, text))
    continue;
  mf_survey *survey = mf_failed(context) ? NULL : mf_allocate(context, 1, sizeof *survey);
  const bool found = survey && mf_read_exporter_header(context, text, layout) &&
                     analyse(context, text, options, survey, layout);
  free(survey);
  return found;
}
