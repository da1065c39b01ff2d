#include "number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* strtod of the digits and an exponent, with no point for the locale to misread. */
static double convert_slowly(mf_slice digits, int64_t exponent) {
  enum { ENOUGH = 780 }; /* a tie between two doubles has fewer digits */
  char plain[ENOUGH + 32];
  int count = 0;
  bool more = false;
  for (const char *c = digits.begin; c < digits.end; ++c) {
    if (!mf_is_digit(*c) || (count == 0 && *c == '0'))
      continue;
    if (count < ENOUGH)
      plain[count++] = *c;
    else
      ++exponent, more |= *c != '0';
  }
  (void)snprintf(plain + count, 32, "%de%lld", more, (long long)exponent - 1);
  return strtod(plain, NULL);
}

/* mantissa * 10^exponent, where one operation on exact numbers gives the nearest double. */
static inline bool convert_quickly(uint64_t mantissa, int64_t exponent, double *value) {
  static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  const int64_t size = exponent < 0 ? -exponent : exponent;
  if (mantissa <= 1ULL << 53U && size <= 22) {
    *value = exponent < 0 ? (double)mantissa / tens[size] : (double)mantissa * tens[size];
    return true;
  }
#if LDBL_MANT_DIG == 64
  /* Rounding to 64 bits first is harmless unless that lands on a tie between two doubles. */
  if (size <= 27) {
    const long double power = size <= 22 ? tens[size] : (long double)tens[22] * tens[size - 22];
    const long double wide = exponent < 0 ? mantissa / power : mantissa * power;
    uint64_t bits = 0;
    memcpy(&bits, &wide, sizeof bits);
    *value = (double)wide;
    return (bits & 0x7FFU) != 0x400U;
  }
#endif
  return false;
}

static inline const char *take_digits(const char *c, const char *end, uint64_t *number) {
  uint64_t n = *number;
  for (; c < end && mf_is_digit(*c); ++c)
    n = 10 * n + (uint64_t)(*c - '0');
  *number = n;
  return c;
}

static inline bool parse_exponent(const char *c, const char *end, bool has_point,
                                  int64_t *exponent) {
  const char letter = mf_lower(*c);
  if (letter == 'e' || letter == 'd' || letter == 'q')
    ++c;
  else if (!has_point || end - c != 4 || (*c != '+' && *c != '-'))
    return false;
  const bool negative = c < end && *c == '-';
  c += c < end && (*c == '-' || *c == '+');
  uint64_t size = 0;
  if (c == end || end - c > 9 || take_digits(c, end, &size) != end)
    return false;
  *exponent += negative ? -(int64_t)size : (int64_t)size;
  return true;
}

bool mf_parse_decimal(mf_slice text, char point, double *value) {
  const char *c = text.begin, *end = text.end;
  const bool negative = c < end && *c == '-';
  c += c < end && (*c == '-' || *c == '+');
  mf_slice digits = {c, c};
  uint64_t mantissa = 0;
  int64_t exponent = 0;
  c = take_digits(c, end, &mantissa);
  const bool has_point = c < end && *c == point;
  if (has_point) {
    const char *fraction = ++c;
    c = take_digits(c, end, &mantissa);
    exponent = fraction - c;
  }
  digits.end = c;
  size_t count = mf_length(digits) - has_point;
  if (count == 0 || (c < end && !parse_exponent(c, end, has_point, &exponent)))
    return false;
  for (c = digits.begin; count > 19 && (*c == '0' || *c == point); ++c)
    count -= *c == '0';
  double size = 0;
  if (count > 19 || !convert_quickly(mantissa, exponent, &size))
    size = convert_slowly(digits, exponent);
  *value = negative ? -size : size;
  return true;
}

bool mf_parse_number(mf_slice text, double *value) {
  if (mf_parse_decimal(text, '.', value))
    return true;
  const bool negative = mf_starts_with(text, "-");
  text.begin += negative || mf_starts_with(text, "+");
  const bool infinite = mf_is_one_of(text, "inf infinity");
  *value = !infinite ? NAN : negative ? -INFINITY : INFINITY;
  return infinite || mf_equals(text, "nan");
}

bool mf_parse_integer(mf_slice text, int64_t *value) {
  const bool negative = mf_starts_with(text, "-");
  text.begin += negative || mf_starts_with(text, "+");
  uint64_t size = 0;
  if (mf_is_empty(text) || mf_length(text) > 18 ||
      take_digits(text.begin, text.end, &size) != text.end)
    return false;
  *value = negative ? -(int64_t)size : (int64_t)size;
  return true;
}
