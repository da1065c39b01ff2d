#include "table/families.h"

#include "table/columns.h"

#include <stdio.h>

/* The members of a family are sought this many columns to either side. */
enum { SEARCH_WIDTH = 32 };

/* The column whose name has the character at `place` moved on by `step`. */
static int find_sibling(const mf_layout *layout, int column, size_t place, int step) {
  const char *name = layout->columns[column].name;
  for (int c = column > SEARCH_WIDTH ? column - SEARCH_WIDTH : 0;
       c < layout->width && c <= column + SEARCH_WIDTH; ++c) {
    const char *other = layout->columns[c].name;
    if (!layout->columns[c].is_text && !strncmp(other, name, place) &&
        other[place] == name[place] + step && !strcmp(other + place + 1, name + place + 1))
      return c;
  }
  return MF_NO_COLUMN;
}

static bool contains(mf_slice text, const char *words) {
  for (; !mf_is_empty(text); ++text.begin)
    for (const char *end = text.end; end > text.begin; --end)
      if (mf_is_one_of((mf_slice){text.begin, end}, words))
        return true;
  return false;
}

static mf_family_kind kind_of(mf_slice stem, bool axis_leads) {
  if (mf_is_one_of(stem, "d i n s") || contains(stem, "dim size inc err std sigma min max scale "
                                                      "orig index count length width"))
    return MF_FAMILY_SIZES;
  if (mf_is_one_of(stem, "u v w f a b e h j m q t") ||
      contains(stem,
               "vel speed force accel disp stress strain grad flux moment vort curl shear tau "
               "field mag gyro wind current normal omega torque drag flow") ||
      mf_is_one_of(stem, "acc rot dir umean uprime"))
    return MF_FAMILY_VECTOR;
  if (mf_names_place(stem) || (axis_leads && mf_equals(stem, "c")))
    return MF_FAMILY_PLACE;
  return mf_is_one_of(stem, "c p r g") ? MF_FAMILY_INITIAL : MF_FAMILY_UNKNOWN;
}

static bool is_upper(char c) { return c != mf_lower(c); }

/* True if a word ends between these two characters. */
static bool is_break(char before, char after) {
  return !mf_is_letter(before) || !mf_is_letter(after) || (!is_upper(before) && is_upper(after));
}

/* Takes the character at `place` out of the name, with its brackets or the mark that joins it. */
static void name_family(const char *name, size_t place, mf_family *family) {
  size_t begin = place, end = place + 1;
  if (begin > 0 && strchr("[(", name[begin - 1]) && name[end] && strchr("])", name[end]))
    --begin, ++end;
  if (begin > 0 && strchr("_-:. ", name[begin - 1]))
    --begin;
  else if (begin == 0 && name[end] && strchr("_-:. ", name[end]))
    ++end;
  (void)snprintf(family->name, sizeof family->name, "%.*s%s", (int)begin, name, name + end);
}

/* Whether a number there counts components, and not bands, runs or years. */
static bool is_component_number(const mf_layout *layout, int column, size_t place, mf_slice stem,
                                mf_family *family) {
  const char *name = layout->columns[column].name;
  if (place == 0 || mf_is_digit(name[place - 1]) || mf_is_digit(name[place + 1]) ||
      find_sibling(layout, column, place, -1) >= 0 || find_sibling(layout, column, place, 3) >= 0)
    return false;
  family->is_numbered = true;
  if (mf_equals(stem, "x"))
    family->kind = MF_FAMILY_PLACE;
  const bool from_zero = name[place] == '0', is_word = mf_length(stem) > 1;
  if (from_zero && (strchr(":[(", name[place - 1]) ||
                    (name[place - 1] == '_' && family->columns[2] != MF_NO_COLUMN)))
    return true;
  return name[place - 1] != '=' &&
         (mf_is_one_of(stem, "x u") ||
          (is_word && (mf_is_one_of(stem, "pos position coord coords coordinate coordinates") ||
                       mf_is_one_of(stem, "vel velocity disp displacement force"))));
}

static bool try_place(const mf_layout *layout, int column, size_t place, mf_family *family) {
  const char *name = layout->columns[column].name, letter = mf_lower(name[place]);
  *family = (mf_family){.columns = {column, find_sibling(layout, column, place, 1), MF_NO_COLUMN}};
  if (family->columns[1] == MF_NO_COLUMN)
    return false;
  family->columns[2] = find_sibling(layout, column, place, 2);
  /* The stem is what stands round the character, before the unit. */
  const size_t unit = (size_t)(mf_unit_in(mf_slice_of(name)).begin - name);
  char bare[sizeof family->name], letters[MF_MAX_NAME];
  (void)snprintf(bare, sizeof bare, "%.*s%.*s", (int)place, name, (int)(unit - place - 1),
                 name + place + 1);
  const mf_slice stem = mf_simplify(mf_slice_of(bare), letters);
  family->kind = kind_of(stem, place == 0);
  name_family(name, place, family);
  const bool starts = place == 0 || is_break(name[place - 1], name[place]);
  const bool ends = is_break(name[place], name[place + 1]);
  if (letter == 'x')
    return (starts && ends) || ((starts || ends) && family->kind != MF_FAMILY_UNKNOWN);
  if (letter == 'i')
    return place > 0 && name[place - 1] == '[' && name[place + 1] == ']';
  if (letter != 'u')
    return is_component_number(layout, column, place, stem, family);
  family->kind = MF_FAMILY_VECTOR;
  if (place == 0 && (mf_length(stem) < 4 || mf_is_digit(name[1])))
    (void)snprintf(family->name, sizeof family->name, "%s%s", is_upper(*name) ? "UVW" : "uvw",
                   name + 1);
  return starts && (ends || (place == 0 && unit < 8));
}

bool mf_find_family(const mf_layout *layout, int column, mf_family *family) {
  const mf_table_column *c = &layout->columns[column];
  const mf_slice name = mf_slice_of(c->name);
  if (!c->named || c->is_text || mf_length(name) + 4 > sizeof family->name)
    return false;
  const char *unit = mf_unit_in(name).begin;
  for (const char *at = name.begin; at < unit; ++at)
    if (strchr("xXuUi01", *at) && try_place(layout, column, (size_t)(at - name.begin), family)) {
      if (c->unit == MF_UNIT_OTHER && family->kind != MF_FAMILY_SIZES)
        family->kind = MF_FAMILY_VECTOR;
      return true;
    }
  return false;
}
