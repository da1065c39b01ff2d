#include "table/degrees.h"

#include "number.h"

#include <math.h>

char mf_hemisphere_of(mf_slice cell) {
  return (char)(mf_is_one_of(cell, "n e s w north east south west") ? mf_lower(*cell.begin) : 0);
}

/* Takes one of the marks, which have a space between each two, off the text. */
static bool take_mark(mf_slice *text, const char *marks) {
  for (mf_slice rest = mf_slice_of(marks); !mf_is_empty(rest);) {
    const mf_slice mark = mf_take_word(&rest);
    if (mf_length(*text) >= mf_length(mark) && !memcmp(text->begin, mark.begin, mf_length(mark))) {
      *text = mf_trim((mf_slice){text->begin + mf_length(mark), text->end});
      return true;
    }
  }
  return false;
}

/* The degree sign and its look-alikes, in UTF-8 and in Windows-1252. */
static const char *const DEGREE_SIGNS = "\xc2\xb0 \xc2\xba \xcb\x9a \xb0 \xba";
/* Primes and quotes. */
static const char *const PRIMES =
    "' \" \xe2\x80\xb2 \xe2\x80\xb3 \xe2\x80\x99 \xe2\x80\x9d \xc2\xb4 \x92 \x94 \xb4";

static bool take_part(mf_slice *text, double *value, bool *is_whole) {
  mf_slice digits = {text->begin, text->begin};
  for (*is_whole = true; digits.end < text->end && strchr("0123456789.,", *digits.end);)
    *is_whole &= mf_is_digit(*digits.end++);
  *text = mf_trim((mf_slice){digits.end, text->end});
  return mf_parse_either_mark(digits, value);
}

bool mf_parse_degrees(mf_slice cell, mf_degrees *degrees) {
  *degrees = (mf_degrees){0};
  if (mf_length(cell) < 2)
    return false;
  degrees->hemisphere = mf_hemisphere_of((mf_slice){cell.begin, cell.begin + 1});
  cell = mf_trim((mf_slice){cell.begin + (degrees->hemisphere != 0), cell.end});
  const bool negative = !take_mark(&cell, "+") && take_mark(&cell, "- \xe2\x88\x92");
  int parts = 0, digits = 0;
  while (cell.begin + digits < cell.end && mf_is_digit(cell.begin[digits]))
    ++digits;
  bool has_sign = false, has_letters = false, has_dashes = false, is_whole = true;
  for (double unit = 1; parts < 3 && !mf_is_empty(cell) && mf_is_digit(*cell.begin); ++parts) {
    double part = 0;
    if (!is_whole || !take_part(&cell, &part, &is_whole) || (parts > 0 && part > 60))
      return false;
    degrees->value += part / unit;
    unit *= 60;
    has_sign |= parts == 0 && take_mark(&cell, DEGREE_SIGNS);
    /* A last s is the seconds only after the m of the minutes. */
    has_letters = (parts < 2 || has_letters) &&
                  take_mark(&cell, (const char *[]){"deg d D", "min m", "sec s"}[parts]);
    if (mf_length(cell) > 1 && mf_is_digit(cell.begin[1]))
      has_dashes |= take_mark(&cell, "-");
    while (take_mark(&cell, ":") || (parts > 0 && take_mark(&cell, PRIMES)))
      continue;
  }
  if (!mf_is_empty(cell) &&
      (degrees->hemisphere || !(degrees->hemisphere = mf_hemisphere_of(cell))))
    return false;
  /* NMEA runs degrees and minutes together, as in 4610.083N and 00720.167E. */
  const double minutes = fmod(degrees->value, 100);
  if (parts == 1 && !has_sign && degrees->hemisphere && minutes < 60 &&
      digits == (strchr("ns", degrees->hemisphere) ? 4 : 5))
    degrees->value = (degrees->value - minutes) / 100 + minutes / 60;
  if (negative || mf_is_negative_hemisphere(degrees->hemisphere))
    degrees->value = -degrees->value;
  degrees->is_evident = has_sign || (parts > 1 && degrees->hemisphere && !has_dashes);
  return parts > 0;
}
