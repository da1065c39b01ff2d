#include "table/header.h"

#include "number.h"
#include "table/names.h"

#include <math.h>

static bool set_name(mf_context *context, mf_layout *layout, int column, mf_slice name) {
  mf_buffer buffer = {0};
  if (mf_is_empty(name) || !mf_append_utf8(context, &buffer, name, &layout->guessed_encoding))
    return !mf_failed(context);
  mf_undouble_quotes(buffer.bytes);
  for (char *c = buffer.bytes; (c = strchr(c, '\n'));)
    *c = ' ';
  layout->columns[column].name = buffer.bytes;
  layout->columns[column].named = layout->has_header = true;
  return true;
}

/* A GSLIB name ends at a tab, a delimiter or two spaces, after which its unit may follow. */
static mf_slice gslib_name(mf_slice line) {
  line = mf_trim(line);
  line.begin += mf_starts_with(line, "\"");
  const char *c = line.begin;
  while (c < line.end && !strchr("\t,;\"", *c) && !mf_starts_with((mf_slice){c, line.end}, "  "))
    ++c;
  return mf_trim((mf_slice){line.begin, c});
}

static bool is_mostly_numbers(mf_slice line) {
  int numbers = 0, cells = 0;
  for (const char *begin = line.begin, *c = begin; c <= line.end; ++c)
    if (c == line.end || strchr(" \t,;", *c)) {
      double value = 0;
      numbers += mf_parse_decimal((mf_slice){begin, c}, '.', &value);
      cells += c > begin;
      begin = c + 1;
    }
  return numbers > 1 && 2 * numbers >= cells;
}

bool mf_take_gslib_header(mf_context *context, mf_text *text, mf_layout *layout) {
  mf_slice lines = text->lines;
  if (mf_is_empty(lines))
    return true;
  mf_take_line(&lines);
  mf_slice second = mf_is_empty(lines) ? lines : gslib_name(mf_take_line(&lines));
  int64_t width = 0;
  if (!mf_parse_integer(mf_take_word(&second), &width) || width < 1 || width > MF_MAX_COLUMNS)
    return true;
  mf_slice names = lines;
  for (int c = 0; c < width; ++c) {
    const mf_slice line = mf_is_empty(lines) ? lines : mf_take_line(&lines);
    double value = 0;
    if (mf_is_empty(gslib_name(line)) || mf_parse_number(gslib_name(line), &value) ||
        is_mostly_numbers(line) || mf_is_comment(line))
      return true;
  }
  layout->columns = mf_allocate_zeroed(context, width, sizeof *layout->columns);
  layout->width = layout->columns ? (int)width : 0;
  for (int c = 0; c < layout->width; ++c)
    set_name(context, layout, c, gslib_name(mf_take_line(&names)));
  text->lines = lines;
  text->line += 2 + width;
  return !mf_failed(context);
}

/* A record read as names, which are left in survey->cells. */
typedef struct {
  int count, filled, coordinates, units, prose;
  int shift; /* 1 if the first column has no name above it, as R writes row names */
  bool fits;
} reading;

/* In a line cut at spaces, "x (m)" is one name, and a leading "Columns:" is none. */
static int tidy_names(mf_slice *cells, int count) {
  int kept = 0;
  for (int i = 0; i < count; ++i)
    if (kept > 0 && (mf_starts_with(cells[i], "(") || mf_starts_with(cells[i], "[")))
      cells[kept - 1].end = cells[i].end;
    else if (i > 0 || !mf_is_one_of(cells[i], "columns: fields: variables: columns fields"))
      cells[kept++] = cells[i];
  return kept;
}

/* Words cut at spaces may be a title that happens to have as many as there are columns. */
static bool reads_as_prose(const mf_slice *words, reading r) {
  bool sentence = r.count > 2 && *words[0].begin != mf_lower(*words[0].begin);
  for (int i = 1; i < r.count; ++i)
    sentence &= !mf_is_empty(words[i]) && *words[i].begin >= 'a' && *words[i].begin <= 'z';
  return (r.prose > 0 && r.prose + 1 >= r.coordinates) || (r.coordinates < 2 && sentence) ||
         (r.coordinates == 1 && !mf_names_coordinate(words[0]) && r.count > 2);
}

static reading read_names(mf_survey *survey, mf_slice text, char delimiter, bool numbered_rows) {
  reading r = {0};
  mf_slice *cells = survey->cells;
  r.count = mf_split_record(text, delimiter, MF_MAX_COLUMNS, cells, &r.filled);
  if (r.count > MF_MAX_COLUMNS)
    return (reading){0};
  if (delimiter == ' ' && r.count != survey->width)
    r.count = r.filled = tidy_names(cells, r.count);
  int named = 0, numbers = 0, used = 0;
  for (int i = 0; i < r.filled; ++i) {
    double value = 0;
    numbers += mf_read_cell(cells[i], '.', &value) == MF_CELL_NUMBER;
    named += !mf_is_empty(cells[i]);
    r.coordinates += mf_names_coordinate(cells[i]);
    r.units += mf_is_empty(cells[i]) || strchr("([", *cells[i].begin) ||
               mf_is_one_of(cells[i], "m km cm mm ft deg s kg % - ppm units unit meters metres");
    r.prose += mf_is_one_of(cells[i], "the by of from this file data for is are in with on and");
  }
  for (int i = 0; i < survey->count; ++i)
    if (survey->records[i].numbers > 0 && mf_has_usual_width(survey, i))
      used = survey->records[i].filled > used ? survey->records[i].filled : used;
  r.shift = numbered_rows && r.count == used - 1 && r.filled == r.count;
  r.fits = r.filled <= survey->width && r.count + r.shift >= used && (named > 1 || used == 1) &&
           (r.coordinates > 0 || 2 * numbers < named);
  r.fits = r.fits && !(delimiter == ' ' && reads_as_prose(cells, r));
  return r;
}

static reading read_record(mf_survey *survey, int record, bool numbered_rows) {
  mf_slice text = mf_trim(survey->records[record].text);
  if (!mf_is_comment(text))
    return read_names(survey, survey->records[record].text, survey->delimiter, numbered_rows);
  while (!mf_is_empty(text) && strchr("#%!/ \t", *text.begin))
    ++text.begin;
  /* Whoever writes a comment need not use the table's delimiter. */
  const char delimiters[] = {survey->delimiter, ',', ' '};
  for (int i = 0; i < 3; ++i) {
    const reading r = read_names(survey, text, delimiters[i], numbered_rows);
    if (r.fits && (r.coordinates > 0 || (i == 0 && r.prose == 0)))
      return r;
  }
  return (reading){0};
}

/* True if the first column is text, counts the rows, or is empty. */
static bool has_row_names(const mf_layout *layout) {
  bool counts = true;
  for (int row = 0; row < layout->sample_count; ++row) {
    const double value = layout->sample[(ptrdiff_t)row * layout->width];
    counts &= value == row + 1 || isnan(value);
  }
  return counts || layout->columns[0].is_text;
}

static bool report_misfit(mf_context *context, const mf_survey *survey, int record, reading r) {
  return mf_fail(
      context, MF_INVALID_DATA,
      "Line %lld names %d columns, but the rows have %d. Quote names and cells that hold "
      "the delimiter, or set Delimiter, AllowShortRows or SkipLines.",
      (long long)survey->records[record].line, r.count, survey->width);
}

bool mf_find_header(mf_context *context, mf_survey *survey, int first_row, mf_layout *layout,
                    int *header) {
  enum { LOOKBACK = 100 };
  const bool numbered_rows = has_row_names(layout);
  int misfit = -1;
  reading best = {0};
  *header = -1;
  /* The nearest line that fits, unless one above it has more of the look of names. */
  for (int i = first_row - 1; i >= 0 && i >= first_row - LOOKBACK; --i) {
    const reading r = read_record(survey, i, numbered_rows);
    const bool comment = survey->records[i].width == 0;
    const bool beats_comment = *header >= 0 && survey->records[*header].width == 0 && !comment;
    if (!r.fits && r.coordinates > 1 && r.prose == 0 && misfit < 0)
      misfit = i;
    if (r.fits && (*header < 0 || r.coordinates > best.coordinates ||
                   (r.coordinates == best.coordinates && beats_comment) ||
                   (best.coordinates == 0 && 2 * best.units >= best.filled && *header == i + 1)))
      best = r, *header = i;
  }
  if (misfit >= 0 && best.coordinates == 0)
    return report_misfit(context, survey, misfit, read_record(survey, misfit, numbered_rows));
  if (*header >= 0)
    read_record(survey, *header, numbered_rows);
  for (int c = 0; c < best.filled; ++c)
    set_name(context, layout, c + best.shift, survey->cells[c]);
  return !mf_failed(context);
}

static bool is_taken(const mf_layout *layout, int column, const char *name) {
  for (int c = 0; c < column; ++c)
    if (!strcmp(layout->columns[c].name, name))
      return true;
  return false;
}

bool mf_complete_names(mf_context *context, mf_layout *layout) {
  for (int c = 0; c < layout->width; ++c) {
    char **name = &layout->columns[c].name;
    while (!*name || is_taken(layout, c, *name)) {
      const size_t room = (*name ? strlen(*name) : 0) + 24;
      char *numbered = mf_allocate(context, (int64_t)room, 1);
      if (!numbered)
        return false;
      (void)snprintf(numbered, room, "%s%s%d", *name ? *name : "", *name ? "_" : "Column",
                     c + !layout->tag[0]);
      free(*name);
      *name = numbered;
    }
  }
  return true;
}
