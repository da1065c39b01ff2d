#include "table/roles.h"

#include "number.h"
#include "table/names.h"

#include <math.h>

enum { NONE = -1, OPEN = -2 };

static double sample_at(const mf_layout *layout, int row, int column) {
  return layout->sample[(ptrdiff_t)row * layout->width + column];
}

static mf_meaning meaning(const mf_layout *layout, int column) {
  const mf_table_column *c = &layout->columns[column];
  return c->named ? mf_meaning_of(mf_slice_of(c->name)) : (mf_meaning){MF_NAME_PLACEHOLDER, 0};
}

void mf_list_names(const mf_layout *layout, char *list, size_t room) {
  size_t used = 0;
  list[0] = '\0';
  for (int c = 0; c < layout->width; ++c) {
    if (layout->columns[c].is_text)
      continue;
    const bool fits = used + strlen(layout->columns[c].name) + 8 < room;
    used += (size_t)snprintf(list + used, room - used, "%s%s", used ? ", " : "",
                             fits ? layout->columns[c].name : "...");
    if (!fits)
      return;
  }
}

static bool resolve(mf_context *context, const mf_layout *layout, const char *setting, int axis,
                    int *column) {
  const mf_slice wanted = mf_slice_of(setting ? setting : "");
  *column = OPEN;
  for (int c = layout->width - 1; c >= 0; --c)
    if (mf_equals(wanted, layout->columns[c].name) &&
        (*column == OPEN || strcmp(wanted.begin, layout->columns[*column].name) != 0))
      *column = c;
  int64_t number = 0;
  if (*column == OPEN && mf_parse_integer(wanted, &number) && number >= 1 &&
      number + (layout->tag[0] != 0) <= layout->width)
    *column = (int)number - !layout->tag[0];
  if (*column == OPEN && (mf_is_empty(wanted) || mf_is_one_of(wanted, "automatic none"))) {
    *column = mf_equals(wanted, "none") ? NONE : OPEN;
    return true;
  }
  char names[300];
  mf_list_names(layout, names, sizeof names);
  return mf_require(context, *column >= 0 && !layout->columns[*column].is_text, MF_INVALID_ARGUMENT,
                    "%cColumn is '%s', which is no numeric column. Choose from %s.", "XYZ"[axis],
                    wanted.begin, names);
}

/* The first numeric column of each axis that has this kind of name. Returns how many there are. */
static int find_named(const mf_layout *layout, mf_name_kind kind, const int taken[3],
                      int found[3]) {
  int count = 0;
  found[0] = found[1] = found[2] = NONE;
  for (int c = 0; layout->has_header && c < layout->width; ++c) {
    const mf_meaning m = meaning(layout, c);
    if (m.kind == kind && found[m.axis] == NONE && !layout->columns[c].is_text &&
        mf_place_in(taken, c) < 0)
      found[m.axis] = c, ++count;
  }
  return count;
}

/* Fills the open axes from the best family of names. False if no name is a coordinate's. */
static bool choose_by_name(const mf_layout *layout, int coordinates[3]) {
  int found[3][3], best = 0, scores[3];
  for (int kind = 0; kind < 3; ++kind) {
    find_named(layout, (mf_name_kind)kind, coordinates, found[kind]);
    scores[kind] = (found[kind][0] >= 0) + (found[kind][1] >= 0);
    best = scores[kind] > scores[best] ? kind : best;
  }
  found[best][2] = found[MF_NAME_CARTESIAN][2];
  /* A lone y or z is no position at all. */
  const bool any =
      found[best][0] >= 0 || (found[best][1] >= 0 && found[best][2] >= 0) || coordinates[0] >= 0;
  for (int a = 0; any && a < 3; ++a)
    if (coordinates[a] == OPEN)
      coordinates[a] = found[best][a];
  return any;
}

/* Whole numbers that rise from row to row, or that are a shuffled count. */
static bool counts_rows(const mf_layout *layout, int column) {
  const int rows = layout->sample_count;
  double lo = INFINITY, hi = -INFINITY;
  bool rises = true;
  for (int row = 0; row < rows; ++row) {
    const double value = sample_at(layout, row, column);
    if (value != floor(value) || value < 0)
      return false;
    rises &= value > hi;
    lo = fmin(lo, value), hi = fmax(hi, value);
  }
  for (int row = 1; !rises && row < rows; ++row)
    for (int other = 0; other < row; ++other)
      if (sample_at(layout, row, column) == sample_at(layout, other, column))
        return false;
  /* A few rows rise by chance. */
  return rows > 2 && (hi - lo + 1 == rows ? rises || lo <= 1 : rises && rows > 7);
}

static bool has_numbers(const mf_layout *layout, int column) {
  for (int row = 0; !layout->columns[column].is_text && row < layout->sample_count; ++row)
    if (!isnan(sample_at(layout, row, column)))
      return true;
  return false;
}

/* Positions are mostly there, and mostly differ. */
static bool look_like_positions(const mf_layout *layout, const int *columns, int count) {
  const int rows = layout->sample_count;
  int distinct = 0;
  for (int row = 0; row < rows; ++row) {
    bool fresh = true;
    for (int a = 0; a < count; ++a)
      fresh &= !isnan(sample_at(layout, row, columns[a])) &&
               meaning(layout, columns[a]).kind != MF_NAME_NO_PLACE;
    for (int other = 0; fresh && other < row; ++other) {
      int same = 0;
      while (same < count &&
             sample_at(layout, row, columns[same]) == sample_at(layout, other, columns[same]))
        ++same;
      fresh = same < count;
    }
    distinct += fresh;
  }
  return distinct > (rows < 20 ? 0 : rows / 3);
}

static bool choose_by_position(mf_context *context, const mf_layout *layout, bool is_cloud,
                               mf_roles *roles) {
  int *coordinates = roles->coordinates, first[5], count = 0;
  for (int c = 0; c < layout->width && count < 5; ++c)
    if (has_numbers(layout, c) && meaning(layout, c).kind != MF_NAME_ID &&
        mf_place_in(coordinates, c) < 0)
      first[count++] = c;
  const int id = count > 2 + is_cloud && counts_rows(layout, first[0]);
  roles->id = id ? first[0] : NONE;
  /* Outside clouds one column is left for the values, if the id is not all that there is besides.
   */
  const int left = count - id, wanted = is_cloud || (id && left == 2) ? left : left - 1;
  int used = 0;
  bool unnamed = true;
  for (int a = 0; a < 3; ++a) {
    const bool takes = coordinates[a] == OPEN && used < wanted;
    if (takes)
      unnamed &= meaning(layout, first[id + used]).kind >= MF_NAME_NORMAL &&
                 meaning(layout, first[id + used]).kind != MF_NAME_OTHER;
    coordinates[a] = takes ? first[id + used++] : coordinates[a];
  }
  char names[250];
  mf_list_names(layout, names, sizeof names);
  if (used == 0 || (!is_cloud && !look_like_positions(layout, first + id, used)))
    return mf_fail(context, MF_INVALID_DATA,
                   "The table holds no coordinates that can be recognised. If it has them, set "
                   "XColumn, YColumn and ZColumn. Its numeric columns are: %s.",
                   names);
  if (!unnamed && count > 2)
    mf_warn(context,
            "No column is named like a coordinate, so the first %d are taken, from '%s' on. Set "
            "XColumn, YColumn and ZColumn to choose others.",
            used, layout->columns[first[id]].name);
  return true;
}

static bool is_free(const mf_layout *layout, const mf_roles *roles, int column) {
  return !layout->columns[column].is_text && !layout->columns[column].named &&
         column != roles->id && mf_place_in(roles->coordinates, column) < 0 &&
         mf_place_in(roles->normals, column) < 0;
}

static bool holds_normals(const mf_layout *layout, int column) {
  int unit = 0, zero = 0;
  for (int row = 0; row < layout->sample_count; ++row) {
    const double *n = layout->sample + (ptrdiff_t)row * layout->width + column;
    const double length2 = n[0] * n[0] + n[1] * n[1] + n[2] * n[2];
    unit += fabs(length2 - 1) < 0.03;
    zero += !(length2 > 0);
  }
  return unit > 0 && 10 * (unit + zero) >= 9 * layout->sample_count;
}

static bool holds_bytes(const mf_layout *layout, int column) {
  for (int row = 0; row < layout->sample_count; ++row)
    for (int c = column; c < column + 3; ++c) {
      const double value = sample_at(layout, row, c);
      if (value != floor(value) || value < 0 || value > 255)
        return false;
    }
  return true;
}

/* The last three free columns in a row that pass a test. */
static void find_triple(const mf_layout *layout, const mf_roles *roles, int triple[3],
                        bool (*test)(const mf_layout *, int)) {
  for (int c = layout->width < 12 ? layout->width - 3 : -1; c >= 0 && triple[0] == NONE; --c)
    if (is_free(layout, roles, c) && is_free(layout, roles, c + 1) &&
        is_free(layout, roles, c + 2) && test(layout, c))
      triple[0] = c, triple[1] = c + 1, triple[2] = c + 2;
}

static void choose_triples(const mf_layout *layout, bool is_cloud, bool names_normals,
                           mf_roles *roles) {
  if (find_named(layout, MF_NAME_NORMAL, roles->coordinates, roles->normals) < 3)
    roles->normals[0] = roles->normals[1] = roles->normals[2] = NONE;
  if (find_named(layout, MF_NAME_COLOR, roles->coordinates, roles->colors) < 3)
    roles->colors[0] = roles->colors[1] = roles->colors[2] = NONE;
  for (int a = 0; names_normals && a < 3; ++a)
    roles->normals[a] = 3 + a;
  find_triple(layout, roles, roles->normals, holds_normals);
  if (is_cloud)
    find_triple(layout, roles, roles->colors, holds_bytes);
}

bool mf_choose_roles(mf_context *context, const mf_layout *layout, const mf_table_options *options,
                     const char *path, mf_roles *roles) {
  const bool is_cloud = mf_has_extension(path, "xyz xyzn pwn pts");
  int *coordinates = roles->coordinates;
  roles->id = NONE;
  for (int a = 0; a < 3; ++a)
    if (!resolve(context, layout, options->coordinates[a], a, &coordinates[a]))
      return false;
  if (!choose_by_name(layout, coordinates) && !choose_by_position(context, layout, is_cloud, roles))
    return false;
  for (int a = 0; a < 3; ++a) {
    coordinates[a] = coordinates[a] == OPEN ? NONE : coordinates[a];
    if (coordinates[a] >= 0 && mf_place_in(coordinates, coordinates[a]) != a)
      return mf_fail(context, MF_INVALID_ARGUMENT,
                     "'%s' is set as two coordinates. Set one to None.",
                     layout->columns[coordinates[a]].name);
  }
  /* These two types have normals by definition, even ones that are not of unit length. */
  bool promises_normals = mf_has_extension(path, "xyzn pwn") && layout->width == 6;
  for (int c = 3; promises_normals && c < 6; ++c)
    promises_normals =
        !layout->columns[c].is_text && !layout->columns[c].named && coordinates[c - 3] == c - 3;
  choose_triples(layout, is_cloud, promises_normals, roles);
  return true;
}
