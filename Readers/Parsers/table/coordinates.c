/* Chooses the coordinate columns: as the user says, else by name, else by position. */
#include "table/roles.h"

#include "number.h"

#include <math.h>

enum { OPEN = -2 };

/* Writes the numeric columns' names, as many as fit. */
static void list_names(const mf_layout *layout, char *list, size_t room) {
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
    *column = mf_equals(wanted, "none") ? MF_NO_COLUMN : OPEN;
    return true;
  }
  char names[300];
  list_names(layout, names, sizeof names);
  return mf_require(context, *column >= 0 && !layout->columns[*column].is_text, MF_INVALID_ARGUMENT,
                    "%cColumn is '%s', which is no numeric column. Choose from %s.", "XYZ"[axis],
                    wanted.begin, names);
}

/* Fills the open axes from the best family of names. False if no name is a coordinate's. */
static bool choose_by_name(const mf_layout *layout, int coordinates[3]) {
  int found[MF_NAME_LIKE_COORDINATE + 1][3], best = 0, most = 0;
  for (int kind = 0; kind <= MF_NAME_LIKE_COORDINATE; ++kind) {
    mf_find_named(layout, (mf_name_kind)kind, coordinates, found[kind]);
    const int count = (found[kind][0] >= 0) + (found[kind][1] >= 0);
    if (count > most && (kind < MF_NAME_LIKE_COORDINATE || (count == 2 && most == 0)))
      best = kind, most = count;
  }
  const int *doubtful = found[MF_NAME_LIKE_COORDINATE];
  int *chosen = found[best];
  for (int a = 0; most == 1 && a < 2; ++a)
    chosen[a] = chosen[a] >= 0 ? chosen[a] : doubtful[a];
  chosen[2] = found[MF_NAME_CARTESIAN][2] >= 0 ? found[MF_NAME_CARTESIAN][2] : chosen[2];
  /* A lone y or z is no position at all. */
  const bool any = chosen[0] >= 0 || (chosen[1] >= 0 && chosen[2] >= 0) ||
                   (coordinates[0] >= 0 && layout->has_header);
  for (int a = 0; any && a < 3; ++a)
    if (coordinates[a] == OPEN)
      coordinates[a] = chosen[a];
  return any;
}

typedef enum { NO_ID, PERHAPS_NO_ID, PERHAPS_ID, ID } id_verdict;

/* A count is an id. Other distinct whole numbers may be one or may be x, unless they go in equal
 * steps; rising ones in a long column are more often ids. */
static id_verdict judge_id(const mf_layout *layout, int column, int next) {
  const int rows = layout->sample_count;
  double lo = INFINITY, hi = -INFINITY;
  bool rises = true, even = true, next_is_whole = true;
  for (int row = 0; row < rows; ++row) {
    const double value = mf_sample_at(layout, row, column);
    for (int other = 0; !(value > hi) && other < row; ++other)
      if (value == mf_sample_at(layout, other, column))
        return NO_ID;
    if (value != floor(value) || value < 0)
      return NO_ID;
    rises &= value > hi;
    even &= row < 2 || value - hi == mf_sample_at(layout, 1, column) - lo;
    next_is_whole &= mf_sample_at(layout, row, next) == floor(mf_sample_at(layout, row, next));
    lo = fmin(lo, value), hi = fmax(hi, value);
  }
  if (rows > 2 && hi - lo + 1 == rows && (rises || lo <= 1))
    return ID;
  if (rows <= 2 || (rises && even))
    return NO_ID;
  return rises && rows > 7 ? PERHAPS_ID : next_is_whole ? NO_ID : PERHAPS_NO_ID;
}

static bool has_numbers(const mf_layout *layout, int column) {
  for (int row = 0; !layout->columns[column].is_text && row < layout->sample_count; ++row)
    if (!isnan(mf_sample_at(layout, row, column)))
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
      fresh &= !isnan(mf_sample_at(layout, row, columns[a])) &&
               mf_column_meaning(layout, columns[a]).kind != MF_NAME_NO_PLACE;
    for (int other = 0; fresh && other < row; ++other) {
      int same = 0;
      while (same < count &&
             mf_sample_at(layout, row, columns[same]) == mf_sample_at(layout, other, columns[same]))
        ++same;
      fresh = same < count;
    }
    distinct += fresh;
  }
  return distinct > (rows < 20 ? 0 : rows / 3);
}

static const char *const REMEDY = "Set XColumn, YColumn and ZColumn to choose others.";

/* The axes that the user has left open get the columns that they would have got anyway. */
static bool choose_by_position(mf_context *context, const mf_layout *layout, bool is_cloud,
                               mf_roles *roles) {
  int *coordinates = roles->coordinates, first[5] = {0}, count = 0;
  for (int c = 0; c < layout->width && count < 5; ++c)
    if (has_numbers(layout, c) && mf_column_meaning(layout, c).kind != MF_NAME_ID)
      first[count++] = c;
  const id_verdict verdict = count > 2 + is_cloud ? judge_id(layout, first[0], first[1]) : NO_ID;
  const int id = verdict >= PERHAPS_ID, left = count - id;
  const bool open = coordinates[0] == OPEN, has_plane = coordinates[0] >= 0 && coordinates[1] >= 0;
  roles->id = id ? first[0] : MF_NO_COLUMN;
  /* Outside clouds one column is left for the values, unless the id is all that there is besides.
   */
  int used = is_cloud || (id && left == 2) ? left : left - 1;
  used = used > 3 ? 3 - (has_plane && !is_cloud) : used;
  for (int a = 0; a < used; ++a) {
    roles->doubtful |=
        open && count > 2 && mf_column_meaning(layout, first[id + a]).kind == MF_NAME_OTHER;
    if (coordinates[a] == OPEN && mf_place_in(coordinates, first[id + a]) < 0)
      coordinates[a] = first[id + a];
  }
  char names[250];
  list_names(layout, names, sizeof names);
  if (open && (used <= 0 || (!is_cloud && !look_like_positions(layout, first + id, used))))
    return mf_fail(context, MF_INVALID_DATA,
                   "The table holds no coordinates that can be recognised. If it has them, set "
                   "XColumn, YColumn and ZColumn. Its numeric columns are: %s.",
                   names);
  if (roles->doubtful)
    mf_warn(context,
            "No column is named like a coordinate, so the first %d are taken, from '%s' on. %s",
            used, layout->columns[first[id]].name, REMEDY);
  else if (open && (verdict == PERHAPS_ID || verdict == PERHAPS_NO_ID))
    mf_warn(context,
            "'%s' has distinct whole numbers, which may be ids or x. It is taken as %s. %s",
            layout->columns[first[0]].name, id ? "an id" : "x", REMEDY);
  return true;
}

/* One named coordinate among many columns more often means that the others were not recognised. */
static void warn_of_lone_name(mf_context *context, const mf_layout *layout,
                              const int coordinates[3]) {
  int numeric = 0;
  bool other_name = false;
  for (int c = 0; c < layout->width; ++c) {
    numeric += !layout->columns[c].is_text;
    other_name |= c != coordinates[0] && mf_column_meaning(layout, c).kind <= MF_NAME_GEOGRAPHIC;
  }
  if (coordinates[1] < 0 && coordinates[2] < 0 && (numeric > 2 || other_name))
    mf_warn(
        context,
        "Only '%s' is a numeric column named like a coordinate, so the points lie on a line. %s",
        layout->columns[coordinates[0]].name, REMEDY);
}

bool mf_choose_coordinates(mf_context *context, const mf_layout *layout,
                           const mf_table_options *options, bool is_cloud, mf_roles *roles) {
  int *coordinates = roles->coordinates;
  for (int a = 0; a < 3; ++a)
    if (!resolve(context, layout, options->coordinates[a], a, &coordinates[a]))
      return false;
  const bool all_open = coordinates[0] == OPEN && coordinates[1] == OPEN && coordinates[2] == OPEN;
  if (!choose_by_name(layout, coordinates)) {
    if (!choose_by_position(context, layout, is_cloud, roles))
      return false;
  } else if (all_open) {
    warn_of_lone_name(context, layout, coordinates);
  }
  for (int a = 0; a < 3; ++a) {
    coordinates[a] = coordinates[a] == OPEN ? MF_NO_COLUMN : coordinates[a];
    if (coordinates[a] >= 0 && mf_place_in(coordinates, coordinates[a]) != a)
      return mf_fail(context, MF_INVALID_ARGUMENT,
                     "'%s' is set as two coordinates. Set one to None.",
                     layout->columns[coordinates[a]].name);
  }
  return true;
}
