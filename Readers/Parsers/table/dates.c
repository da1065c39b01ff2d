#include "table/dates.h"

#include "number.h"

static mf_slice take_run(mf_slice *text, bool (*belongs)(char)) {
  mf_slice run = {text->begin, text->begin};
  while (run.end < text->end && belongs(*run.end))
    ++run.end;
  text->begin = run.end;
  return run;
}

static bool take_char(mf_slice *text, const char *choices) {
  const bool found = !mf_is_empty(*text) && strchr(choices, *text->begin);
  text->begin += found;
  return found;
}

typedef struct {
  int64_t value;
  size_t digits; /* 0 for the name of a month */
} field;

static bool take_field(mf_slice *text, field *f) {
  static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                       "jul", "aug", "sep", "oct", "nov", "dec"};
  const mf_slice digits = take_run(text, mf_is_digit);
  *f = (field){0, mf_length(digits)};
  if (f->digits > 0)
    return f->digits <= 4 && mf_parse_integer(digits, &f->value);
  const mf_slice word = take_run(text, mf_is_letter);
  while (f->value < 12 && !mf_starts_with(word, months[f->value]))
    ++f->value;
  return ++f->value <= 12;
}

/* In the Gregorian calendar. A year that starts in March has its leap day last. */
static int64_t count_days(int64_t year, int64_t month, int64_t day) {
  const int64_t y = year + 400 - (month < 3), m = (month + 9) % 12;
  const int64_t days_to_1970 = 719468 + 146097;
  return 365 * y + y / 4 - y / 100 + y / 400 + (153 * m + 2) / 5 + day - 1 - days_to_1970;
}

static bool take_day(mf_slice *text, mf_date_order order, double *seconds) {
  field f[3] = {[2] = {1, 1}};
  bool has_points = false;
  int count = 0;
  for (; count < 3 && (count < 2 || !mf_is_empty(*text)); ++count) {
    has_points |= mf_starts_with(*text, ".");
    while (count > 0 && take_char(text, "-/., "))
      continue;
    if (!take_field(text, &f[count]))
      return false;
  }
  const bool year_first = f[0].digits == 4;
  const bool month_first = !f[0].digits || (f[1].digits && !has_points && order == MF_MONTH_FIRST);
  const field year = f[year_first ? 0 : 2];
  const int64_t month = f[!year_first && month_first ? 0 : 1].value;
  const int64_t day = f[year_first ? 2 : month_first].value;
  if ((!year_first && count < 3) || year.digits % 2 || !year.digits || month < 1 || month > 12 ||
      day < 1)
    return false;
  /* Years of two digits run from 1969 to 2068, as in POSIX. */
  const int64_t y = year.value + (year.digits == 4 ? 0 : year.value < 69 ? 2000 : 1900);
  *seconds = 86400 * (double)count_days(y, month, day);
  return count_days(y, month, day) < count_days(y + month / 12, month % 12 + 1, 1);
}

static bool is_part_of_number(char c) { return mf_is_digit(c) || c == '.' || c == ','; }

/* Takes "Z", "+01:00" or "-0500". */
static bool take_zone(mf_slice *text, double *seconds) {
  const double sign = mf_starts_with(*text, "-") ? -1 : 1;
  if (!take_char(text, "+-"))
    return mf_is_empty(*text) || mf_is_one_of(*text, "z utc gmt");
  int64_t hours = 0, minutes = 0;
  const mf_slice digits = take_run(text, mf_is_digit);
  if (!mf_parse_integer(digits, &hours) ||
      (take_char(text, ":") && !mf_parse_integer(*text, &minutes)))
    return false;
  if (mf_length(digits) > 2)
    minutes = hours % 100, hours /= 100;
  *seconds -= sign * (3600 * (double)hours + 60 * (double)minutes);
  return true;
}

static bool take_time(mf_slice *text, double *seconds) {
  double parts[3] = {0};
  int count = 0;
  do
    if (!mf_parse_either_mark(take_run(text, is_part_of_number), &parts[count]))
      return false;
  while (++count < 3 && take_char(text, ":"));
  *text = mf_trim(*text);
  const bool is_late = mf_starts_with(*text, "pm");
  if (is_late || mf_starts_with(*text, "am")) {
    parts[0] += 12 * (is_late - (parts[0] == 12));
    *text = mf_trim((mf_slice){text->begin + 2, text->end});
  }
  *seconds += 3600 * parts[0] + 60 * parts[1] + parts[2];
  return parts[1] < 60 && parts[2] < 61 && take_zone(text, seconds);
}

bool mf_parse_date(mf_slice text, mf_date_order order, double *seconds) {
  *seconds = 0;
  mf_slice after_digits = text;
  take_run(&after_digits, mf_is_digit);
  if (!mf_starts_with(after_digits, ":") && !take_day(&text, order, seconds))
    return false;
  while (take_char(&text, "T ,_"))
    continue;
  return mf_is_empty(text) || mf_is_digit(*text.begin)
             ? mf_is_empty(text) || take_time(&text, seconds)
             : take_zone(&text, seconds);
}
