#include "table/rows.h"

#include "base/parallel.h"
#include "number.h"
#include "table/exporters.h"

/* Cells in one batch of records. */
enum { BATCH_CELLS = 1 << 17 };

typedef enum {
  ROW,     /* numbers and missing values only: nothing more to look at */
  ODD_ROW, /* with text to keep, odd words, or no position */
  NOTHING, /* empty, or a comment */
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
  int64_t promised, expected_rows;
  double share; /* of the file, before this batch */
  bool skips_section, expects_names;
  mf_buffer station; /* the last record that did not leave its first cells empty */
  int station_row;   /* its place in this batch, or -1 */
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
  const int count = mf_is_comment(text) && !mf_is_numbered_row(layout, text)
                        ? 0
                        : mf_split_record(text, layout->delimiter, layout->width, cells, &filled);
  if (filled == 0)
    return NOTHING;
  bool ambiguous = false, has_text = false;
  for (int c = 0; c < layout->width; ++c) {
    if (c >= count)
      cells[c] = (mf_slice){text.end, text.end};
    mf_cell_kind kind = mf_read_cell(cells[c], layout->columns[c].decimal, &values[c]);
    if (kind == MF_CELL_WORD && mf_read_as_degrees(&layout->columns[c], cells[c], &values[c]))
      kind = MF_CELL_NUMBER;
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
  bool plain = words == 0 && !has_text;
  for (int a = 0; a < 3; ++a)
    plain &= r->roles->coordinates[a] < 0 || isfinite(values[r->roles->coordinates[a]]);
  return plain ? ROW : ODD_ROW;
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
  return mf_fail(
      context, MF_INVALID_DATA, "Line %lld has %d cells, but the table has %d columns. %s",
      (long long)rec->line, count, layout->width,
      count < layout->width ? "Turn on AllowShortRows, unless the file is cut short."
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
    data->values.size = start + mf_undouble_quotes(data->values.bytes + start) + 1;
  }
  return true;
}

/* Short words could be labels, and count only once the summary has begun. */
static bool is_summary(mf_slice word, bool begun) {
  word.end -= !mf_is_empty(word) && word.end[-1] == ':';
  return mf_is_one_of(word, "total totals sum summe mean mittelwert average median minimum maximum "
                            "stddev stdev variance") ||
         (begun && mf_is_one_of(word, "min max sd std se n count range avg"));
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
  if (rec->verdict == ODD_ROW && is_summary(cells[0], r->rows->totals.count > 0)) {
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

/* The buffer of a numeric column's doubles, and the column's place among each row's there. */
static mf_buffer *buffer_of(const reader *r, int column, int *place, int *per_row) {
  const int axis = mf_place_in(r->roles->coordinates, column);
  *place = axis < 0 ? 0 : axis;
  *per_row = axis < 0 ? 1 : 3;
  return axis < 0 ? &r->rows->columns[column].values : &r->rows->points;
}

static void store_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const reader *r = job;
  const int width = r->layout->width;
  double *points = (double *)r->rows->points.bytes + 3 * r->rows->count;
  memset(points + 3 * begin, 0, sizeof(double[3]) * (size_t)(end - begin));
  for (int c = 0; c < width; ++c) {
    int place = 0, per_row = 0;
    double *to = (double *)buffer_of(r, c, &place, &per_row)->bytes;
    const double *from = r->values + c;
    int64_t numbers = 0;
    for (int64_t i = begin; i < end; ++i)
      numbers += !isnan(from[i * width]);
    r->rows->columns[c].numbers += numbers;
    for (int64_t i = begin; i < end && mf_place_in(r->roles->colors, c) >= 0; ++i)
      if (!(from[i * width] >= 0 && from[i * width] <= 255 &&
            from[i * width] == floor(from[i * width])))
        r->rows->columns[c].exceeds_bytes = true;
    for (int64_t i = begin, first = r->rows->count; !r->layout->columns[c].is_text && i < end; ++i)
      to[(first + i) * per_row + place] = from[i * width];
  }
}

/* Makes room for `count` more rows; at first for all that are expected, so that they fill large
 * pages. */
static void extend(mf_context *context, const reader *r, mf_buffer *buffer, int64_t row_size,
                   int count) {
  if (!buffer->bytes) {
    buffer->bytes = mf_allocate(context, r->expected_rows, (size_t)row_size);
    buffer->capacity = buffer->bytes ? r->expected_rows * row_size : 0;
  }
  mf_buffer_extend(context, buffer, row_size * count);
}

static void keep_or_drop(const reader *r, int count) {
  mf_rows *rows = r->rows;
  const bool is_kept = mf_is_in_portion(r->options->portion, r->share);
  rows->first = rows->count == 0 ? rows->total : rows->first;
  rows->total += count, rows->count += is_kept ? count : 0;
  rows->points.size = rows->count * (int64_t)sizeof(double[3]);
  for (mf_column_data *data = rows->columns; data < rows->columns + r->layout->width; ++data)
    data->values.size = data->kept_size = is_kept ? data->values.size : data->kept_size;
}

/* Rows that leave their first cells empty take them from the last row that did not. */
static void repeat_cells(reader *r) {
  const size_t width = (size_t)r->layout->width, repeated = (size_t)r->roles->repeated;
  /* The place after the batch's last record holds that of an earlier batch. */
  size_t from = (size_t)r->capacity;
  const bool has_earlier = r->station.size > 0;
  if (has_earlier)
    parse_record(r, (mf_slice){r->station.bytes, r->station.bytes + r->station.size},
                 r->cells + from * width, r->values + from * width);
  for (size_t i = 0; i < (size_t)r->count; ++i) {
    size_t empty = 0;
    while (r->records[i].verdict < NOTHING && empty < repeated &&
           mf_is_empty(r->cells[i * width + empty]))
      ++empty;
    if (r->records[i].verdict < NOTHING && empty < repeated)
      from = i, r->station_row = (int)i;
    if (empty == repeated && (has_earlier || r->station_row >= 0)) {
      memcpy(r->cells + i * width, r->cells + from * width, sizeof(mf_slice) * repeated);
      memcpy(r->values + i * width, r->values + from * width, sizeof(double) * repeated);
    }
  }
}

static bool read_batch(mf_context *context, reader *r) {
  const size_t width = (size_t)r->layout->width;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0); /* the text reports the progress */
  mf_parallel_for(context, (mf_loop){r->count, r->capacity / 32 + 1, r, NULL, parse_range});
  r->station_row = -1;
  if (r->roles->repeated > 0 && !mf_failed(context))
    repeat_cells(r);
  int kept = 0;
  for (int i = 0; i < r->count && !mf_failed(context); ++i) {
    const bool plain = r->records[i].verdict == ROW && r->trailer.count == 0;
    if ((plain || admit(context, r, i)) && kept++ < i)
      memcpy(r->values + (size_t)(kept - 1) * width, r->values + (size_t)i * width,
             sizeof(double) * width);
  }
  extend(context, r, &r->rows->points, sizeof(double[3]), kept);
  for (int c = 0; c < r->layout->width; ++c)
    if (!r->layout->columns[c].is_text && mf_place_in(r->roles->coordinates, c) < 0)
      extend(context, r, &r->rows->columns[c].values, sizeof(double), kept);
  mf_parallel_for(context, (mf_loop){kept, r->capacity / 8 + 1, r, NULL, store_range});
  keep_or_drop(r, kept);
  if (r->station_row >= 0) {
    const mf_slice station = r->records[r->station_row].text;
    r->station.size = 0;
    mf_buffer_append(context, &r->station, station.begin, (int64_t)mf_length(station));
  }
  context->span = span;
  return !mf_failed(context);
}

/* From the length of the lines at hand, with some to spare. No row has under 2 bytes a cell. */
static int64_t expect_rows(const mf_text *text, int width) {
  double lines = 0;
  for (mf_slice rest = text->lines; !mf_is_empty(rest); mf_take_line(&rest))
    ++lines;
  const double size = (double)text->file.size;
  const double rows = 1.1 * lines * size / (double)(mf_length(text->lines) + 1);
  return (int64_t)fmin(fmin(rows, size / (2.0 * width)), 1e8);
}

/* Empties a record that is not among the rows of a section "[Data]". */
static void follow_sections(reader *r, mf_slice *text) {
  const mf_slice title = mf_section_title(*text);
  const bool is_title = !mf_is_empty(title), is_names = r->expects_names;
  if (is_title)
    r->skips_section = !mf_equals(title, "[Data]");
  r->expects_names = is_title;
  if (is_title || is_names || r->skips_section)
    text->end = text->begin;
}

static bool read_all(mf_context *context, mf_text *text, reader *r) {
  for (;;) {
    r->share = fmax(r->share, ((double)text->file.offset - (double)mf_length(text->lines)) /
                                  (double)text->file.size);
    for (r->count = 0; r->count < r->capacity && !mf_is_empty(text->lines); ++r->count) {
      record *rec = &r->records[r->count];
      const int taken = mf_take_record(&text->lines, r->layout->delimiter, &rec->text);
      if (!taken)
        break;
      if (r->layout->has_sections)
        follow_sections(r, &rec->text);
      rec->line = text->line + 1;
      text->line += taken;
    }
    if (r->count > 0 ? !read_batch(context, r) : !mf_text_read_more(context, text))
      break;
  }
  const int64_t seen = r->rows->total + r->rows->placeless.count;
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
             context, r->rows->total > 0, MF_INVALID_DATA,
             "No row up to line %lld has all its coordinates. Set XColumn, YColumn and ZColumn.",
             (long long)text->line);
}

bool mf_read_rows(mf_context *context, mf_text *text, const mf_layout *layout,
                  const mf_roles *roles, const mf_table_options *options, mf_rows *rows) {
  *rows = (mf_rows){.columns = mf_allocate_zeroed(context, layout->width, sizeof *rows->columns)};
  reader r = {layout, roles, options, rows, 0, .promised = layout->promised};
  r.expected_rows =
      expect_rows(text, layout->width) / (options->portion.count > 1 ? options->portion.count : 1);
  r.capacity = (int)fmin(BATCH_CELLS, (double)text->file.size) / layout->width + 1;
  r.records = mf_allocate(context, r.capacity, sizeof *r.records);
  r.values = mf_allocate(context, (r.capacity + 1LL) * layout->width, sizeof *r.values);
  r.cells = mf_allocate(context, (r.capacity + 1LL) * layout->width, sizeof *r.cells);
  const bool done = !mf_failed(context) && read_all(context, text, &r);
  free(r.records);
  free(r.values);
  free(r.cells);
  free(r.station.bytes);
  return done;
}

void mf_rows_free(mf_rows *rows, int width) {
  for (int c = 0; rows->columns && c < width; ++c)
    free(rows->columns[c].values.bytes);
  free(rows->columns);
  free(rows->points.bytes);
  *rows = (mf_rows){0};
}
