#include "table/units.h"

static bool is_opening(char c) { return c == '(' || c == '['; }

/* Such as "degrees_east", "deg N" or "°W". */
static mf_unit_kind angle_of(mf_slice text) {
  static const char *const starts[] = {"degrees", "degree", "deg", "\xc2\xb0", "\xb0"};
  static const char *const directions[] = {"e east", "n north", "w west", "s south"};
  for (size_t i = 0; i < sizeof starts / sizeof *starts; ++i) {
    if (!mf_starts_with(text, starts[i]))
      continue;
    text.begin += strlen(starts[i]);
    text.begin += mf_starts_with(text, "_") || mf_starts_with(text, " ");
    for (int d = 0; d < 4; ++d)
      if (mf_is_one_of(text, directions[d]))
        return (mf_unit_kind)(MF_UNIT_EAST + d);
    if (mf_is_one_of(text, "c f k celsius true"))
      return MF_UNIT_OTHER;
    return mf_is_empty(text) ? MF_UNIT_DEGREES : MF_UNIT_UNKNOWN;
  }
  return MF_UNIT_UNKNOWN;
}

mf_unit_kind mf_unit_of(mf_slice text) {
  text = mf_trim(text);
  const bool bracketed = mf_length(text) > 1 && is_opening(*text.begin);
  if (bracketed)
    text = mf_trim((mf_slice){text.begin + 1, text.end - 1});
  if (mf_is_one_of(text, "m km cm mm um \xc2\xb5m \xce\xbcm nm ft in px pixel pixels meter meters "
                         "metre metres feet"))
    return MF_UNIT_LENGTH;
  if (angle_of(text) != MF_UNIT_UNKNOWN)
    return angle_of(text);
  bool compound = false;
  for (const char *c = text.begin; c < text.end; ++c) {
    if (!bracketed && (is_opening(*c) || *c == ' '))
      return MF_UNIT_UNKNOWN;
    compound |= *c == '/' || *c == '^' || (bracketed && *c == '-' && mf_is_digit(c[1]));
  }
  return compound ||
                 mf_is_one_of(text, "s ms sec hz k kg pa kpa mpa hpa bar dbar psi % ppm ppb psu "
                                    "utc nt mgal")
             ? MF_UNIT_OTHER
             : MF_UNIT_UNKNOWN;
}

mf_slice mf_unit_in(mf_slice name) {
  for (const char *c = name.begin + !mf_is_empty(name); c < name.end; ++c) {
    const char *close =
        is_opening(*c) ? memchr(c, *c == '(' ? ')' : ']', (size_t)(name.end - c)) : NULL;
    /* One character in brackets may instead say which component it is. */
    if (close && (close - c != 2 || !strchr("xyzXYZijk012", c[1])))
      return (mf_slice){c, close + 1};
  }
  mf_slice last = {name.end, name.end};
  while (last.begin > name.begin && last.begin[-1] != ' ')
    --last.begin;
  const bool is_unit = last.begin > name.begin && mf_unit_of(last) != MF_UNIT_UNKNOWN;
  return is_unit ? last : (mf_slice){name.end, name.end};
}
