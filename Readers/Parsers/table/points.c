#include "table/points.h"

static void complete_angle(const mf_layout *layout, const mf_roles *roles, int axis,
                           mf_rows *rows) {
  const int *parts = roles->angle_parts[axis], column = roles->coordinates[axis];
  /* Signed numbers under a name such as "Longitude W" have had their sign already. */
  const bool is_reversed = column >= 0 &&
                           layout->columns[column].unit == MF_UNIT_WEST + (unsigned)axis &&
                           mf_column_range(layout, column).lo >= 0;
  if (parts[0] < 0 && parts[2] < 0 && !is_reversed)
    return;
  const char *hemisphere = parts[2] >= 0 ? rows->columns[parts[2]].values.bytes : NULL;
  for (int64_t i = 0; i < rows->count; ++i) {
    double *angle = (double *)rows->points.bytes + 3 * i + axis, size = fabs(*angle);
    for (int p = 0; p < 2 && parts[p] >= 0; ++p)
      size += fmax(((const double *)rows->columns[parts[p]].values.bytes)[i], 0) / (p ? 3600 : 60);
    const bool is_negative =
        hemisphere ? mf_is_negative_hemisphere(mf_lower(*hemisphere)) : is_reversed;
    *angle = signbit(*angle) || is_negative ? -size : size;
    hemisphere = hemisphere ? hemisphere + strlen(hemisphere) + 1 : NULL;
  }
}

static int64_t count_nodes(const mf_grid *grid) {
  return grid->nodes[0] * grid->nodes[1] * grid->nodes[2];
}

/* x runs fastest, then y. */
static bool place_nodes(mf_context *context, const mf_grid *grid, mf_rows *rows) {
  if (rows->total % count_nodes(grid) != 0)
    return mf_fail(
        context, MF_INVALID_DATA,
        "The rows do not fill the grid. The file is cut short, or needs XColumn and YColumn.\nThe "
        "header promises %lld x %lld x %lld nodes, but there are %lld rows.",
        (long long)grid->nodes[0], (long long)grid->nodes[1], (long long)grid->nodes[2],
        (long long)rows->total);
  double *point = (double *)rows->points.bytes;
  for (int64_t i = 0; i < rows->count; ++i)
    for (int64_t a = 0, rest = rows->first + i; a < 3; rest /= grid->nodes[a++])
      *point++ = grid->origin[a] + (double)(rest % grid->nodes[a]) * grid->step[a][a];
  return true;
}

bool mf_complete_points(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                        mf_rows *rows) {
  for (int a = 0; a < 2; ++a)
    complete_angle(layout, roles, a, rows);
  return !roles->is_grid || place_nodes(context, &layout->grid, rows);
}

bool mf_add_realizations(mf_context *context, const mf_layout *layout, const mf_rows *rows,
                         mf_dataset *dataset) {
  const int64_t nodes = count_nodes(&layout->grid);
  if (rows->total == nodes || mf_dataset_find(dataset, MF_REALIZATION))
    return true;
  double *numbers = mf_dataset_add(context, dataset, MF_REALIZATION, MF_DOUBLES, 1, rows->count);
  if (!numbers)
    return false;
  mf_dataset_last(dataset)->role = MF_ROLE_CATEGORY;
  for (int64_t i = 0; i < rows->count; ++i) {
    const int64_t earlier = (rows->first + i) / nodes;
    numbers[i] = (double)(earlier + 1);
  }
  return true;
}
