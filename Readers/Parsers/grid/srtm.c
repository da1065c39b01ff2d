/* An SRTM tile: one degree square of big-endian 16-bit heights, in rows from the north. */
#include "bytes.h"
#include "grid/formats.h"
#include "number.h"

#include <math.h>

/* The south-west corner, from a name with a part like N40W106. */
static bool find_corner(const char *path, double corner[2]) {
  const char *slash = strrchr(path, '/');
  for (const char *c = slash ? slash + 1 : path; strlen(c) >= 7; ++c) {
    int64_t latitude = 0, longitude = 0;
    if (strchr("NSns", c[0]) && strchr("EWew", c[3]) &&
        mf_parse_integer((mf_slice){c + 1, c + 3}, &latitude) &&
        mf_parse_integer((mf_slice){c + 4, c + 7}, &longitude)) {
      corner[0] = (double)(mf_lower(c[3]) == 'w' ? -longitude : longitude);
      corner[1] = (double)(mf_lower(c[0]) == 's' ? -latitude : latitude);
      return true;
    }
  }
  return false;
}

static bool find_grid(mf_context *context, const char *path, int64_t size, mf_grid *grid) {
  const int64_t side = llround(sqrt((double)size / 2));
  const bool half_width = size == 2LL * 1801 * 3601; /* as some tiles far from the equator are */
  if (!half_width && (side < 2 || 2 * side * side != size))
    return mf_fail(
        context, MF_INVALID_DATA,
        "The file ends at offset %lld, which is no square of 16-bit heights such as 1201 or "
        "3601 a side. It may be cut short.",
        (long long)size);
  grid->nodes[0] = half_width ? 1801 : side;
  grid->nodes[1] = half_width ? 3601 : side;
  for (int a = 0; a < 2; ++a)
    grid->step[a][a] = 1 / (double)(grid->nodes[a] - 1);
  if (!find_corner(path, grid->origin))
    mf_warn(context, "The file's name has no part like N40W106, so the tile is placed at 0, 0.");
  return true;
}

static void read_heights(mf_context *context, mf_file *file, mf_dataset *dataset) {
  const int64_t width = dataset->grid.nodes[0], height = dataset->grid.nodes[1];
  dataset->count = width * height;
  float *to = mf_dataset_add(context, dataset, "Elevation", MF_FLOATS, 1, dataset->count);
  unsigned char *row = to ? mf_allocate(context, width, 2) : NULL;
  for (int64_t j = height - 1;
       row && j >= 0 && mf_file_read(context, file, row, 2 * width, "a row"); --j)
    for (int64_t i = 0; i < width; ++i) {
      const int64_t value = mf_signed_at(row + 2 * i, 2, true);
      to[j * width + i] = value == INT16_MIN ? NAN : (float)value;
      mf_dataset_last(dataset)->missing += value == INT16_MIN;
    }
  if (to)
    mf_dataset_last(dataset)->role = MF_ROLE_SCALARS;
  free(row);
}

bool mf_read_srtm(mf_context *context, const char *path, bool values, mf_dataset *dataset) {
  mf_file file;
  dataset->unit = "degree";
  if (mf_file_open(context, path, &file) && find_grid(context, path, file.size, &dataset->grid) &&
      values)
    read_heights(context, &file, dataset);
  mf_file_close(&file);
  return !mf_failed(context);
}
