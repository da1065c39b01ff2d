/* Chooses the coordinate columns: as the user says, else by name, else by position. */
#include "table/roles.h"

void mf_list_coordinates(const mf_layout *layout, const mf_roles *roles, char *list, size_t room) {
  (void)snprintf(list, room, "%s", roles->is_grid ? "the grid in the header" : "");
  for (int a = 0; a < 3; ++a)
    if (roles->coordinates[a] >= 0) {
      const size_t used = strlen(list);
      (void)snprintf(list + used, room - used, "%s%c: %.*s", used ? ", " : "", "xyz"[a],
                     MF_QUOTE(mf_slice_of(layout->columns[roles->coordinates[a]].name)));
    }
}

void mf_note_doubt(mf_context *context, const mf_layout *layout, mf_doubt doubt, const char *reason,
                   mf_roles *roles) {
  char taken[MF_MAX_CHOICE];
  mf_list_coordinates(layout, roles, taken, sizeof taken);
  roles->doubt = doubt;
  mf_warn(context,
          "The coordinates are a guess (%s). Set XColumn, YColumn and ZColumn to choose.\n%s",
          taken, reason);
}

static bool resolve(mf_context *context, const mf_layout *layout, const char *setting, int axis,
                    int *column) {
  const mf_slice wanted = mf_slice_of(setting ? setting : "");
  *column = mf_find_column(layout, setting);
  if (*column < 0 && (mf_is_empty(wanted) || mf_is_one_of(wanted, "automatic none"))) {
    *column = mf_equals(wanted, "none") ? MF_NO_COLUMN : MF_OPEN;
    return true;
  }
  char names[300];
  mf_list_names(layout, true, names, sizeof names);
  return mf_require(context, *column >= 0 && !layout->columns[*column].is_text, MF_INVALID_ARGUMENT,
                    "%cColumn is '%s', which is no numeric column. Choose from %s.", "XYZ"[axis],
                    wanted.begin, names);
}

/* The column with an angle's minutes (place 1) or seconds (2). It is named after the angle, or
 * comes next. */
static int find_angle_part(const mf_layout *layout, int axis, int place, int before) {
  for (int c = 0; c < layout->width; ++c) {
    const mf_slice name = mf_slice_of(layout->columns[c].name);
    const int own_axis = mf_starts_with(name, "lo") || mf_starts_with(name, "lng") ? 0
                         : mf_starts_with(name, "lat")                             ? 1
                                                                                   : -1;
    if (mf_sexagesimal_place(name) == place && (own_axis < 0 ? c == before + 1 : own_axis == axis))
      return c;
  }
  return MF_NO_COLUMN;
}

/* Whole degrees may go on in other columns, and any may be followed by their hemisphere. */
static void find_angle_parts(mf_context *context, const mf_layout *layout, int axis,
                             mf_roles *roles) {
  int *parts = roles->angle_parts[axis], c = roles->coordinates[axis];
  for (int place = 1; place <= 2 && mf_is_whole_within(layout, c, -360, 360); ++place) {
    const int next = find_angle_part(layout, axis, place, c);
    if (next < 0 || mf_has_role(roles, next))
      break;
    const mf_table_column *after = &layout->columns[next + (next + 1 < layout->width)];
    const mf_interval range = mf_column_range(layout, next);
    if (strstr(after->name, "max") || strstr(after->name, "MAX")) /* then "min" is no minutes */
      break;
    if (layout->columns[next].is_text || range.lo < 0 || range.hi > 60) {
      mf_warn(context, "'%s' holds no numbers from 0 to 60, and is not added to the degrees.",
              layout->columns[next].name);
      break;
    }
    parts[place - 1] = c = next;
  }
  if (c + 1 < layout->width && layout->columns[c + 1].is_text &&
      layout->columns[c + 1].hemisphere_axis == axis)
    parts[2] = c + 1;
}

static void examine_degrees(mf_context *context, const mf_layout *layout, mf_roles *roles) {
  roles->is_geographic = true;
  for (int a = 0; a < 2; ++a) {
    const int c = roles->coordinates[a];
    const bool is_angle = c >= 0 && mf_axis_of_unit(layout->columns[c].unit) == a;
    roles->is_geographic &= is_angle;
    if (is_angle)
      find_angle_parts(context, layout, a, roles);
  }
}

bool mf_choose_coordinates(mf_context *context, mf_table_source source, mf_roles *roles) {
  const mf_layout *layout = source.layout;
  int *coordinates = roles->coordinates;
  for (int a = 0; a < 3; ++a)
    if (!resolve(context, layout, source.options->coordinates[a], a, &coordinates[a]))
      return false;
  if (!mf_choose_by_name(context, layout, roles) && !mf_choose_by_position(context, source, roles))
    return false;
  for (int a = 0; a < 3; ++a) {
    const int c = coordinates[a] = coordinates[a] == MF_OPEN ? MF_NO_COLUMN : coordinates[a];
    if (c >= 0 && (mf_place_in(coordinates, c) != a || c == roles->time))
      return mf_fail(context, MF_INVALID_ARGUMENT, "'%s' is set as %s. Set one to None.",
                     layout->columns[c].name,
                     c == roles->time ? "a coordinate and as the time" : "two coordinates");
  }
  examine_degrees(context, layout, roles);
  const int last = coordinates[0] > coordinates[1] ? coordinates[0] : coordinates[1];
  roles->repeated = layout->blank_run > last && coordinates[1] >= 0 ? layout->blank_run : 0;
  return true;
}
