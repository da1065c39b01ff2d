#include "table/cells.h"

#include "number.h"
#include "table/degrees.h"

#include <math.h>

static inline bool is_padding(char c, char delimiter) {
  return mf_is_blank(c) && (c != delimiter || delimiter == ' ');
}

/* The quote that closes the one at `open`, passing over doubled ones; or `end`. */
static const char *closing_quote(const char *open, const char *end) {
  const char *c = open + 1;
  while (c < end && (*c != '"' || (c + 1 < end && c[1] == '"')))
    c += 1 + (*c == '"');
  return c;
}

int64_t mf_undouble_quotes(char *string) {
  char *to = string;
  for (const char *from = string; *from; from += 1 + (from[0] == '"' && from[1] == '"'))
    *to++ = *from;
  *to = '\0';
  return to - string;
}

bool mf_is_comment(mf_slice record) {
  record = mf_trim(record);
  if (mf_is_empty(record) || (*record.begin != '#' && *record.begin != '%' &&
                              *record.begin != '!' && *record.begin != '/'))
    return false;
  if (*record.begin == '/')
    return mf_starts_with(record, "//") || mf_starts_with(record, "/ ");
  static const char *const spreadsheet_errors[] = {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!"};
  for (size_t i = 0; i < sizeof spreadsheet_errors / sizeof *spreadsheet_errors; ++i)
    if (mf_starts_with(record, spreadsheet_errors[i]))
      return false;
  return true;
}

int mf_take_record(mf_slice *lines, char delimiter, mf_slice *record) {
  const char *c = lines->begin, *end = memchr(c, '\n', mf_length(*lines));
  int taken = 1;
  if (delimiter != ' ' && memchr(c, '"', (size_t)(end - c)) && !mf_is_comment((mf_slice){c, end})) {
    for (bool at_start = true; *c != '\n'; ++c) {
      if (at_start && *c == '"') {
        const char *close = closing_quote(c, lines->end);
        if (close == lines->end)
          return 0;
        for (; c < close; ++c)
          taken += *c == '\n';
      }
      at_start = *c == delimiter || (at_start && mf_is_blank(*c));
    }
    end = c;
  }
  *record = (mf_slice){lines->begin, end};
  lines->begin = end + 1;
  return taken;
}

/* Reads the cell that starts at c, and returns the place of the delimiter after it. */
static inline const char *take_cell(const char *c, const char *end, char delimiter,
                                    mf_slice *cell) {
  const char *begin = c, *close = c < end && *c == '"' ? closing_quote(c, end) : end;
  if (close < end)
    c = close;
  if (delimiter == ' ')
    while (c < end && !mf_is_blank(*c))
      ++c;
  else
    while (c < end && *c != delimiter)
      ++c;
  *cell = mf_trim((mf_slice){begin, c});
  if (close + 1 == cell->end)
    *cell = mf_trim((mf_slice){begin + 1, close});
  return c;
}

int mf_split_record(mf_slice record, char delimiter, int room, mf_slice *cells, int *filled) {
  const char *c = record.begin, *end = record.end;
  int count = 0;
  for (*filled = 0;; ++c) {
    while (c < end && is_padding(*c, delimiter))
      ++c;
    if (delimiter == ' ' &&
        (c == end || (*c == '#' && count > 0 && mf_is_comment((mf_slice){c, end}))))
      return count;
    mf_slice cell;
    c = take_cell(c, end, delimiter, &cell);
    if (delimiter == ' ' && mf_length(cell) == 1 && (*cell.begin == '(' || *cell.begin == ')')) {
      --c;
      continue;
    }
    if (count < room)
      cells[count] = cell;
    ++count;
    if (!mf_is_empty(cell))
      *filled = count;
    if (c == end)
      return count;
  }
}

/* A cell with what spreadsheets add undone: other minus signs and spaces, and a leading apostrophe.
 */
typedef struct {
  char text[96];
  int length;
} spelling;

static bool respell(mf_slice cell, spelling *s) {
  static const struct {
    const char *from;
    char to;
  } forms[] = {{"\xe2\x88\x92", '-'}, {"\xe2\x80\x93", '-'}, {"\xc2\xa0", ' '},
               {"\xe2\x80\xaf", ' '}, {"\xe2\x80\x89", ' '}, {"\xe2\x80\x99", '\''},
               {"\xa0", ' '}};
  /* The first and last number of a group such as (1 0 0), and one before a stray delimiter. */
  const bool opens = mf_starts_with(cell, "("), closes = !mf_is_empty(cell) && cell.end[-1] == ')';
  cell.begin += opens && !closes;
  cell.end -= mf_length(cell) > 1 && ((closes && !opens) || strchr(",;", cell.end[-1]));
  s->length = 0;
  while (!mf_is_empty(cell) && s->length < (int)sizeof s->text) {
    char c = *cell.begin;
    size_t size = 1;
    for (size_t i = 0; (unsigned char)c >= 0x80 && i < sizeof forms / sizeof *forms; ++i)
      if (mf_starts_with(cell, forms[i].from))
        c = forms[i].to, size = strlen(forms[i].from);
    if (s->length > 0 || (c != ' ' && c != '\''))
      s->text[s->length++] = c;
    cell.begin += size;
  }
  while (s->length > 0 && s->text[s->length - 1] == ' ')
    --s->length;
  return mf_is_empty(cell);
}

/* Reads a number with the given decimal mark, whose whole part may be in groups of three. */
static bool read_with(const spelling *s, char decimal, double *value) {
  char plain[sizeof s->text], separator = 0;
  int length = 0, i = 0, run = 0;
  if (s->length > 0 && (s->text[0] == '-' || s->text[0] == '+'))
    plain[length++] = s->text[i++];
  const int first = i;
  for (; i < s->length; ++i) {
    const char c = s->text[i];
    if (mf_is_digit(c)) {
      plain[length++] = c, ++run;
      continue;
    }
    if (c == decimal || !strchr(",.' ", c))
      break;
    if (separator ? c != separator || run != 3 : run < 1 || run > 3 || s->text[first] == '0')
      return false;
    separator = c, run = 0;
  }
  if (separator && run != 3)
    return false;
  memcpy(plain + length, s->text + i, (size_t)(s->length - i));
  return mf_parse_decimal((mf_slice){plain, plain + length + s->length - i}, decimal, value);
}

mf_cell_kind mf_read_cell(mf_slice cell, char decimal, double *value) {
  if (mf_parse_decimal(cell, decimal == ',' ? ',' : '.', value))
    return MF_CELL_NUMBER;
  *value = NAN;
  spelling s;
  if (mf_is_empty(cell) || !respell(cell, &s))
    return mf_is_empty(cell) ? MF_CELL_MISSING : MF_CELL_WORD;
  double by_point = NAN, by_comma = NAN;
  const bool point = read_with(&s, '.', &by_point), comma = read_with(&s, ',', &by_comma);
  const mf_slice plain = {s.text, s.text + s.length};
  if (point && comma && by_point != by_comma && !decimal && memchr(s.text, ',', mf_length(plain)))
    return MF_CELL_AMBIGUOUS;
  if (point || comma) {
    *value = comma && (decimal == ',' || !point) ? by_comma : by_point;
    return MF_CELL_NUMBER;
  }
  if (mf_parse_number(plain, value))
    return isnan(*value) ? MF_CELL_MISSING : MF_CELL_NUMBER;
  mf_degrees degrees;
  if (mf_parse_degrees(cell, &degrees) && degrees.is_evident) {
    *value = degrees.value;
    return MF_CELL_NUMBER;
  }
  const bool missing =
      s.length == 0 || mf_is_one_of(plain, "na n/a n.a. #n/a <na> null none nil "
                                           "missing nd n.d. - -- --- . ? * \xe2\x80\x94");
  return missing ? MF_CELL_MISSING : MF_CELL_WORD;
}

char mf_decimal_evidence(mf_slice cell) {
  spelling s;
  double value = 0;
  if (!respell(cell, &s))
    return 0;
  const bool point = read_with(&s, '.', &value), comma = read_with(&s, ',', &value);
  if (point == comma)
    return 0;
  return point ? '.' : ',';
}
