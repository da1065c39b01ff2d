#include "table/rows.h"

#include "base/parallel.h"
#include "number.h"

#include <math.h>

/* Cells in one batch of records. */
enum { BATCH_CELLS = 1 << 17 };

typedef enum {
  ROW,       /* numbers and missing values only: nothing more to look at */
  WORDY_ROW, /* with text to keep, or odd words */
  NOTHING,   /* empty, or a comment */
  PROSE,
  WRONG_WIDTH,
  AMBIGUOUS
} verdict;

typedef struct {
  mf_slice text;
  int64_t line;
  verdict verdict;
} record;

typedef struct {
  const mf_layout *layout;
  const mf_roles *roles;
  const mf_table_options *options;
  mf_rows *rows;
  int capacity, count;
  record *records;
  double *values; /* [record][column] */
  mf_slice *cells;
  mf_omission trailer; /* prose since the last row */
  int64_t promised;
} reader;

static bool is_code(const mf_table_options *options, double value) {
  /* A code may have passed through single precision, as in -99.989998. */
  for (int i = 0; i < options->code_count; ++i) {
    const double code = options->codes[i];
    if (value == code || (fabs(code) < 1e39 && fabs(value - code) <= 1e-7 * fabs(code) &&
                          (code != floor(code) || fabs(code) > 1e15)))
      return true;
  }
  return false;
}

static verdict parse_record(const reader *r, mf_slice text, mf_slice *cells, double *values) {
  const mf_layout *layout = r->layout;
  int filled = 0, numbers = 0, words = 0;
  const int count = mf_comment_mark(text)
                        ? 0
                        : mf_split_record(text, layout->delimiter, layout->width, cells, &filled);
  if (filled == 0)
    return NOTHING;
  bool ambiguous = false, has_text = false;
  for (int c = 0; c < layout->width; ++c) {
    if (c >= count)
      cells[c] = (mf_slice){text.end, text.end};
    const mf_cell_kind kind = mf_read_cell(cells[c], layout->columns[c].decimal, &values[c]);
    has_text |= layout->columns[c].is_text;
    if (layout->columns[c].is_text)
      continue;
    numbers += kind == MF_CELL_NUMBER || kind == MF_CELL_AMBIGUOUS;
    words += kind == MF_CELL_WORD;
    ambiguous |= kind == MF_CELL_AMBIGUOUS;
    if (is_code(r->options, values[c]))
      values[c] = NAN;
  }
  const bool fits =
      filled <= layout->width && (count >= layout->width || r->options->allow_short_rows);
  const bool other_tag = layout->tag[0] && !mf_equals(cells[0], layout->tag);
  if (other_tag || (fits ? numbers == 0 && words > 0 : words >= numbers))
    return PROSE;
  if (!fits || ambiguous)
    return fits ? AMBIGUOUS : WRONG_WIDTH;
  return words > 0 || has_text ? WORDY_ROW : ROW;
}

static void parse_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const reader *r = job;
  for (int64_t i = begin, at = begin * r->layout->width; i < end; ++i, at += r->layout->width)
    r->records[i].verdict = parse_record(r, r->records[i].text, r->cells + at, r->values + at);
}

static void omit(mf_omission *omission, int64_t count, int64_t line) {
  omission->first_line = omission->count ? omission->first_line : line;
  omission->count += count;
}

static bool report(mf_context *context, reader *r, const record *rec, const mf_slice *cells) {
  const mf_layout *layout = r->layout;
  double value = 0;
  for (int c = 0; rec->verdict == AMBIGUOUS && c < layout->width; ++c)
    if (!layout->columns[c].is_text &&
        mf_read_cell(cells[c], layout->columns[c].decimal, &value) == MF_CELL_AMBIGUOUS)
      return mf_fail(context, MF_INVALID_DATA,
                     "Line %lld has '%.*s', whose comma may mark decimals or thousands. Set "
                     "DecimalSeparator.",
                     (long long)rec->line, MF_QUOTE(cells[c]));
  int filled = 0;
  const int count = mf_split_record(rec->text, layout->delimiter, 0, NULL, &filled);
  int64_t more = 0;
  /* A Leica file has a count before each of its scans. */
  if (r->promised >= 0 && filled == 1 && mf_parse_integer(cells[0], &more) && more >= 0 &&
      more < INT32_MAX) {
    r->promised += more;
    return true;
  }
  return mf_fail(context, MF_INVALID_DATA,
                 "Line %lld has %d cells, but the table has %d columns. %s", (long long)rec->line,
                 count, layout->width,
                 count < layout->width
                     ? "The file may be cut short. If cells at the end of a row are only left out, "
                       "turn on AllowShortRows."
                     : "Quote the cells that hold the delimiter, or set Delimiter.");
}

static void count_word(mf_column_data *data, mf_slice word, int64_t line) {
  if (data->words++ == 0) {
    data->first_word_line = line;
    (void)snprintf(data->first_word, sizeof data->first_word, "%.*s", MF_QUOTE(word));
  }
  data->labels += !mf_starts_with(word, data->first_word) && !strchr("<>", *word.begin);
}

static bool keep_words(mf_context *context, reader *r, const record *rec, const mf_slice *cells,
                       const double *values) {
  for (int c = r->layout->tag[0] != 0; c < r->layout->width; ++c) {
    mf_column_data *data = &r->rows->columns[c];
    double value = 0;
    if (isnan(values[c]) && mf_read_cell(cells[c], '.', &value) == MF_CELL_WORD)
      count_word(data, cells[c], rec->line);
    if (!r->layout->columns[c].is_text)
      continue;
    const int64_t start = data->values.size;
    if (!mf_append_utf8(context, &data->values, cells[c], &r->rows->guessed_encoding))
      return false;
    char *to = data->values.bytes + start;
    for (const char *from = to; *from; from += 1 + (from[0] == '"' && from[1] == '"'))
      *to++ = *from;
    *to++ = '\0';
    data->values.size = to - data->values.bytes;
  }
  return true;
}

/* Settles what a record is. True if it is a sample. */
static bool admit(mf_context *context, reader *r, int i) {
  const record *rec = &r->records[i];
  const mf_slice *cells = r->cells + (ptrdiff_t)i * r->layout->width;
  const double *values = r->values + (ptrdiff_t)i * r->layout->width;
  if (rec->verdict == PROSE)
    omit(&r->trailer, 1, rec->line);
  if (rec->verdict >= WRONG_WIDTH)
    report(context, r, rec, cells);
  if (rec->verdict >= NOTHING)
    return false;
  if (r->trailer.count > 0)
    omit(&r->rows->prose, r->trailer.count, r->trailer.first_line);
  r->trailer.count = 0;
  if (rec->verdict == WORDY_ROW && mf_is_one_of(cells[0], "total totals total: sum mean average")) {
    omit(&r->rows->totals, 1, rec->line);
    return false;
  }
  for (int a = 0; a < 3; ++a)
    if (r->roles->coordinates[a] >= 0 && !isfinite(values[r->roles->coordinates[a]])) {
      omit(&r->rows->placeless, 1, rec->line);
      return false;
    }
  return rec->verdict == ROW || keep_words(context, r, rec, cells, values);
}

/* Appends the first `kept` rows of r->values to the columns. */
static bool store(mf_context *context, const reader *r, int kept) {
  const ptrdiff_t width = r->layout->width;
  double *points = mf_buffer_extend(context, &r->rows->points, (int64_t)sizeof(double[3]) * kept);
  for (int a = 0; points && a < 3; ++a)
    for (ptrdiff_t i = 0, c = r->roles->coordinates[a]; i < kept; ++i)
      points[3 * i + a] = c < 0 ? 0 : r->values[i * width + c];
  for (int c = 0; c < width && !mf_failed(context); ++c) {
    mf_column_data *data = &r->rows->columns[c];
    if (mf_place_in(r->roles->coordinates, c) >= 0)
      continue;
    double *to = r->layout->columns[c].is_text
                     ? NULL
                     : mf_buffer_extend(context, &data->values, (int64_t)sizeof(double) * kept);
    for (ptrdiff_t i = 0; i < kept; ++i) {
      data->numbers += !isnan(r->values[i * width + c]);
      if (to)
        to[i] = r->values[i * width + c];
    }
  }
  r->rows->count += kept;
  return !mf_failed(context);
}

static bool read_batch(mf_context *context, reader *r) {
  const size_t width = (size_t)r->layout->width;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0); /* the text reports the progress */
  mf_parallel_for(context, (mf_loop){r->count, r->capacity / 32 + 1, r, NULL, parse_range});
  context->span = span;
  int kept = 0;
  for (int i = 0; i < r->count && !mf_failed(context); ++i)
    if (admit(context, r, i) && kept++ < i)
      memcpy(r->values + (size_t)(kept - 1) * width, r->values + (size_t)i * width,
             sizeof(double) * width);
  return !mf_failed(context) && store(context, r, kept);
}

static bool read_all(mf_context *context, mf_text *text, reader *r) {
  for (;;) {
    for (r->count = 0; r->count < r->capacity && !mf_is_empty(text->lines); ++r->count) {
      record *rec = &r->records[r->count];
      const int taken = mf_take_record(&text->lines, r->layout->delimiter, &rec->text);
      if (!taken)
        break;
      rec->line = text->line + 1;
      text->line += taken;
    }
    if (r->count > 0 ? !read_batch(context, r) : !mf_text_read_more(context, text))
      break;
  }
  const int64_t seen = r->rows->count + r->rows->placeless.count;
  return !mf_failed(context) &&
         mf_require(context, mf_is_empty(text->lines), MF_INVALID_DATA,
                    "Line %lld opens a quote that never closes.", (long long)text->line + 1) &&
         mf_require(
             context, r->promised < 0 || r->promised == seen, MF_INVALID_DATA,
             "Line %lld promises %lld rows, but there are %lld up to the end at line %lld. If "
             "that line is no count, set SkipLines.",
             (long long)r->layout->promise_line, (long long)r->promised, (long long)seen,
             (long long)text->line) &&
         mf_require(
             context, r->rows->count > 0, MF_INVALID_DATA,
             "No row up to line %lld has all its coordinates. Set XColumn, YColumn and ZColumn.",
             (long long)text->line);
}

bool mf_read_rows(mf_context *context, mf_text *text, const mf_layout *layout,
                  const mf_roles *roles, const mf_table_options *options, mf_rows *rows) {
  *rows = (mf_rows){.columns = mf_allocate_zeroed(context, layout->width, sizeof *rows->columns)};
  reader r = {
      layout, roles, options, rows, BATCH_CELLS / layout->width, .promised = layout->promised};
  r.records = mf_allocate(context, r.capacity, sizeof *r.records);
  r.values = mf_allocate(context, BATCH_CELLS, sizeof *r.values);
  r.cells = mf_allocate(context, BATCH_CELLS, sizeof *r.cells);
  const bool done = !mf_failed(context) && read_all(context, text, &r);
  free(r.records);
  free(r.values);
  free(r.cells);
  return done;
}

void mf_rows_free(mf_rows *rows, int width) {
  for (int c = 0; rows->columns && c < width; ++c)
    free(rows->columns[c].values.bytes);
  free(rows->columns);
  free(rows->points.bytes);
  *rows = (mf_rows){0};
}
