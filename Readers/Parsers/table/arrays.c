#include "table/arrays.h"

#include "table/families.h"
#include "table/points.h"

/* Joins three columns into one array: of bytes if they are colours that fit. */
static bool add_triple(mf_context *context, const mf_rows *rows, const int triple[3], bool is_color,
                       mf_dataset *dataset) {
  if (triple[0] < 0)
    return true;
  const double *from[3];
  bool bytes = is_color;
  int64_t missing = 0;
  for (int a = 0; a < 3; ++a) {
    from[a] = (const double *)rows->columns[triple[a]].values.bytes;
    missing += rows->total - rows->columns[triple[a]].numbers;
    bytes &= !rows->columns[triple[a]].exceeds_bytes;
  }
  void *to = mf_dataset_add(context, dataset, is_color ? "RGB" : "Normals",
                            bytes ? MF_BYTES : MF_DOUBLES, 3, rows->count);
  if (!to)
    return false;
  for (int64_t i = 0; i < 3 * rows->count; ++i)
    if (bytes)
      ((unsigned char *)to)[i] = (unsigned char)from[i % 3][i / 3];
    else
      ((double *)to)[i] = from[i % 3][i / 3];
  mf_dataset_last(dataset)->role = is_color ? MF_ROLE_NONE : MF_ROLE_NORMALS;
  mf_dataset_last(dataset)->missing = missing;
  return true;
}

/* A column that is named like an id, such as NO, may be a measurement after all. */
static bool are_whole(const double *values, int64_t count) {
  int64_t i = 0;
  while (i < count && !(fabs(values[i] - trunc(values[i])) > 0))
    ++i;
  return i == count;
}

/* The separate columns stay. A family of two gets a third component of 0. */
static bool add_vector(mf_context *context, const mf_layout *layout, const mf_family *family,
                       mf_dataset *dataset) {
  const mf_column *parts[3] = {NULL};
  for (int a = 0; a < 2 + (family->columns[2] >= 0); ++a)
    if (!(parts[a] = mf_dataset_find(dataset, layout->columns[family->columns[a]].name)))
      return true; /* it has another role */
  const double *from[3] = {parts[0]->data, parts[1]->data, parts[2] ? parts[2]->data : NULL};
  const int64_t missing =
      parts[0]->missing + parts[1]->missing + (parts[2] ? parts[2]->missing : 0);
  char name[sizeof family->name + 16];
  const bool is_free = family->name[0] && !mf_dataset_find(dataset, family->name);
  (void)snprintf(name, sizeof name, "%s%s", family->name, is_free ? "" : "_Vector");
  if (mf_dataset_find(dataset, name))
    return true;
  double *to = mf_dataset_add(context, dataset, name, MF_DOUBLES, 3, dataset->count);
  if (!to)
    return false;
  for (int64_t i = 0; i < 3 * dataset->count; ++i)
    to[i] = from[i % 3] ? from[i % 3][i / 3] : 0;
  mf_dataset_last(dataset)->missing = missing;
  return true;
}

static bool add_vectors(mf_context *context, const mf_layout *layout, mf_dataset *dataset) {
  const int64_t first = dataset->column_count;
  mf_family family;
  for (int c = 0; c < layout->width; ++c)
    if (mf_find_family(layout, c, &family) && family.kind != MF_FAMILY_PLACE &&
        family.kind != MF_FAMILY_SIZES && !add_vector(context, layout, &family, dataset))
      return false;
  if (dataset->column_count > first)
    dataset->columns[first].role = MF_ROLE_VECTORS;
  return true;
}

static mf_role role_of(const mf_layout *layout, const mf_roles *roles, int c, const mf_rows *rows,
                       const double *values) {
  const mf_table_column *column = &layout->columns[c];
  const mf_slice name = mf_slice_of(column->name);
  const bool is_id = c == roles->id || column->meaning.kind == MF_NAME_ID ||
                     (c == 0 && !column->named && layout->has_header);
  if (column->is_text)
    return MF_ROLE_NONE;
  if ((is_id || mf_names_label(name)) && are_whole(values, rows->count))
    return MF_ROLE_CATEGORY;
  const bool is_measured = !is_id && c != roles->time && !mf_names_time(name) &&
                           column->meaning.kind > MF_NAME_GEOGRAPHIC;
  return is_measured && rows->columns[c].numbers > 0 ? MF_ROLE_SCALARS : MF_ROLE_NONE;
}

/* Columns named lon and lat sometimes hold projected coordinates. */
static bool are_degrees(const double *points, int64_t count) {
  int64_t i = 0;
  while (i < count && fabs(points[3 * i]) <= 360 && fabs(points[3 * i + 1]) <= 90)
    ++i;
  return i == count;
}

/* The first that is measured, and preferably one that varies, as a block's size does not. Beside a
 * longitude or latitude, a depth or a height more often says where something else was measured. */
static void keep_one_active(const mf_layout *layout, const mf_roles *roles, mf_dataset *dataset) {
  bool is_on_map = false;
  for (int a = 0; a < 2; ++a)
    is_on_map |= roles->coordinates[a] >= 0 &&
                 mf_axis_of_unit(layout->columns[roles->coordinates[a]].unit) >= 0;
  mf_column *best = NULL;
  for (int c = 0, most = -1, next = 0; c < layout->width && next < dataset->column_count; ++c) {
    mf_column *column = &dataset->columns[next];
    next += !strcmp(column->name, layout->columns[c].name);
    if (strcmp(column->name, layout->columns[c].name) != 0 || column->role != MF_ROLE_SCALARS)
      continue;
    column->role = MF_ROLE_NONE;
    const mf_interval range = mf_column_range(layout, c);
    const int merit =
        (range.hi > range.lo) * (2 - (is_on_map && mf_names_vertical(mf_slice_of(column->name))));
    if (merit > most)
      most = merit, best = column;
  }
  if (best)
    best->role = MF_ROLE_SCALARS;
}

bool mf_make_arrays(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                    mf_rows *rows, mf_dataset *dataset) {
  dataset->is_geographic =
      roles->is_geographic && are_degrees((const double *)rows->points.bytes, rows->count);
  mf_list_coordinates(layout, roles, dataset->coordinate_columns,
                      sizeof dataset->coordinate_columns);
  dataset->count = rows->count;
  dataset->points = mf_buffer_release(&rows->points);

  for (int c = layout->tag[0] != 0; c < layout->width; ++c) {
    const mf_table_column *column = &layout->columns[c];
    mf_column_data *data = &rows->columns[c];
    if (mf_has_role(roles, c) || (!column->named && data->numbers + data->words == 0))
      continue;
    if (!mf_dataset_adopt(context, dataset, column->name, column->is_text ? MF_STRINGS : MF_DOUBLES,
                          1, &data->values))
      return false;
    mf_column *added = mf_dataset_last(dataset);
    added->missing = column->is_text ? 0 : rows->total - data->numbers;
    added->role = role_of(layout, roles, c, rows, added->data);
  }
  keep_one_active(layout, roles, dataset);
  return add_triple(context, rows, roles->normals, false, dataset) &&
         add_triple(context, rows, roles->colors, true, dataset) &&
         add_vectors(context, layout, dataset) &&
         (!roles->is_grid || mf_add_realizations(context, layout, rows, dataset));
}
