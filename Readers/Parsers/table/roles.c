#include "table/roles.h"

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
      const double value = mf_sample_at(layout, row, c);
      if (value != floor(value) || value < 0 || value > 255)
        return false;
    }
  return true;
}

/* The last three free columns in a row that pass a test. */
static void find_triple(const mf_layout *layout, const mf_roles *roles, int triple[3],
                        bool (*test)(const mf_layout *, int)) {
  for (int c = layout->width < 12 ? layout->width - 3 : -1; c >= 0 && triple[0] == MF_NO_COLUMN;
       --c)
    if (is_free(layout, roles, c) && is_free(layout, roles, c + 1) &&
        is_free(layout, roles, c + 2) && test(layout, c))
      triple[0] = c, triple[1] = c + 1, triple[2] = c + 2;
}

static void choose_triples(const mf_layout *layout, bool is_cloud, bool names_normals,
                           mf_roles *roles) {
  if (mf_find_named(layout, MF_NAME_NORMAL, roles->coordinates, roles->normals) < 3)
    roles->normals[0] = roles->normals[1] = roles->normals[2] = MF_NO_COLUMN;
  if (mf_find_named(layout, MF_NAME_COLOR, roles->coordinates, roles->colors) < 3)
    roles->colors[0] = roles->colors[1] = roles->colors[2] = MF_NO_COLUMN;
  for (int a = 0; names_normals && a < 3; ++a)
    roles->normals[a] = 3 + a;
  find_triple(layout, roles, roles->normals, holds_normals);
  if (is_cloud)
    find_triple(layout, roles, roles->colors, holds_bytes);
}

static bool choose_time(mf_context *context, mf_table_source source, mf_roles *roles) {
  const char *setting = source.options->time;
  if (!mf_has_time(source.options))
    return true;
  roles->time = mf_find_column(source.layout, setting);
  char names[300];
  mf_list_names(source.layout, false, names, sizeof names);
  return mf_require(context,
                    roles->time >= 0 ||
                        (source.layout->grid.nodes[0] > 0 && !strcmp(setting, MF_REALIZATION)),
                    MF_INVALID_ARGUMENT, "TimeColumn is '%s', which is no column. Choose from %s.",
                    setting, names);
}

bool mf_choose_roles(mf_context *context, mf_table_source source, mf_roles *roles) {
  const mf_layout *layout = source.layout;
  const char *path = source.path;
  const int *coordinates = roles->coordinates;
  enum { NONE = MF_NO_COLUMN };
  *roles = (mf_roles){.normals = {NONE, NONE, NONE},
                      .colors = {NONE, NONE, NONE},
                      .angle_parts = {{NONE, NONE, NONE}, {NONE, NONE, NONE}},
                      .id = NONE,
                      .time = NONE};
  if (!choose_time(context, source, roles) || !mf_choose_coordinates(context, source, roles))
    return false;
  /* These two types have normals by definition, even ones that are not of unit length. */
  bool promises_normals = mf_has_extension(path, "xyzn pwn") && layout->width == 6;
  for (int c = 3; promises_normals && c < 6; ++c)
    promises_normals =
        !layout->columns[c].is_text && !layout->columns[c].named && coordinates[c - 3] == c - 3;
  choose_triples(layout, mf_is_cloud(path), promises_normals, roles);
  return true;
}
