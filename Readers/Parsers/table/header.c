#include "table/header.h"

#include "number.h"

#include "table/names.h"

#include <math.h>

bool mf_set_name(mf_context *context, mf_layout *layout, int column, mf_slice name) {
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

/* A record read as names, which are left in survey->cells. */
typedef struct {
  int count, filled, coordinates, units, prose;
  int topics; /* other names that columns often have */
  int shift;  /* 1 if the first column has no name above it, as R writes row names */
  bool fits, is_spread;
} reading;

/* True if a word belongs to the name before it, as in "T (K) @ t=0" or "u [m s^-1]". */
static bool continues_name(mf_slice name, mf_slice word) {
  int open = 0;
  for (const char *c = name.begin; c < name.end; ++c)
    open += (*c == '(' || *c == '[') - (*c == ')' || *c == ']');
  const bool has_parameters = memchr(name.begin, '@', mf_length(name)) != NULL;
  return open > 0 || (!mf_is_empty(word) && strchr("([@", *word.begin)) ||
         (has_parameters && strchr("@,:", name.end[-1]));
}

/* Joins the words of a line cut at spaces into names. A leading "Columns:" is none. */
static int tidy_names(mf_slice *cells, int count) {
  int kept = 0;
  for (int i = 0; i < count; ++i)
    if (kept > 0 && continues_name(cells[kept - 1], cells[i]))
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

/* Gives each column of a group in parentheses the one name that the group has. */
static void spread_names(const mf_survey *survey, mf_slice *cells, reading *r) {
  for (int c = survey->width - 1, name = r->count - 1; c >= 0;
       name -= survey->place_in_group[c--] < 2)
    cells[c] = cells[name];
  r->count = r->filled = survey->width, r->is_spread = true;
}

static reading read_names(mf_survey *survey, mf_slice text, char delimiter, bool numbered_rows) {
  reading r = {0};
  mf_slice *cells = survey->cells;
  r.count = mf_split_record(text, delimiter, MF_MAX_COLUMNS, cells, &r.filled);
  if (r.count > MF_MAX_COLUMNS)
    return (reading){0};
  if (delimiter == ' ' && r.count != survey->width)
    r.count = r.filled = tidy_names(cells, r.count);
  if (r.count == survey->groups && r.count > 0 && r.count < survey->width)
    spread_names(survey, cells, &r);
  int named = 0, numbers = 0, used = 0;
  for (int i = 0; i < r.filled; ++i) {
    double value = 0;
    numbers += mf_read_cell(cells[i], '.', &value) == MF_CELL_NUMBER;
    named += !mf_is_empty(cells[i]);
    const bool is_unit = mf_unit_of(cells[i]) != MF_UNIT_UNKNOWN;
    r.coordinates += !is_unit && mf_names_coordinate(cells[i]);
    r.topics += mf_meaning_of(cells[i]).kind == MF_NAME_NO_PLACE;
    r.units += is_unit || mf_is_empty(cells[i]) || strchr("([", *cells[i].begin) ||
               mf_is_one_of(cells[i], "- units unit");
    r.prose += mf_is_one_of(cells[i], "the by of from this file data for is are in with on and");
  }
  for (int i = 0; i < survey->count; ++i)
    if (survey->records[i].numbers > 0 && mf_has_usual_width(survey, i))
      used = survey->records[i].filled > used ? survey->records[i].filled : used;
  r.shift = numbered_rows && r.count == used - 1 && r.filled == r.count;
  r.fits = r.filled <= survey->width && r.count + r.shift >= used && (named > 1 || used == 1) &&
           (r.coordinates > 0 || 2 * numbers < named);
  r.fits = r.fits && !(delimiter == ' ' && !survey->expects_names && reads_as_prose(cells, r));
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
  return mf_fail(context, MF_INVALID_DATA,
                 "Line %lld names %d columns, but the rows have %d. Set Delimiter, AllowShortRows "
                 "or SkipLines.\nOr quote the names and cells that hold the delimiter.",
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
  if (*header >= 0 && *header + 1 < first_row) {
    const reading below = read_record(survey, *header + 1, numbered_rows);
    for (int c = 0; below.fits && 2 * below.units >= below.filled && c < below.filled; ++c)
      layout->columns[c + below.shift].unit = mf_unit_of(survey->cells[c]);
  }
  if (*header >= 0)
    read_record(survey, *header, numbered_rows);
  for (int c = 0; c < best.filled && c + best.shift < layout->width; ++c) {
    char numbered[200];
    mf_slice name = survey->cells[c];
    if (best.is_spread && survey->place_in_group[c] > 0) {
      (void)snprintf(numbered, sizeof numbered, "%.*s:%d", MF_QUOTE(name),
                     survey->place_in_group[c] - 1);
      name = mf_slice_of(numbered);
    }
    mf_set_name(context, layout, c + best.shift, name);
  }
  return !mf_failed(context);
}

bool mf_is_evident_header(mf_survey *survey, int record) {
  const reading r = read_record(survey, record, false);
  return r.fits && r.prose == 0 && r.coordinates + r.topics > 1;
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
