#include "surface/mesh/cells.h"

void mf_cells_free(mf_cells *cells) {
  free(cells->corners);
  free(cells->starts);
  free(cells->around);
  *cells = (mf_cells){0};
}

static bool make_cloud(mf_context *context, int64_t point_count, const double *points, int size,
                       int64_t count, const int64_t *corners, mf_cloud *cloud) {
  double *used = mf_allocate_zeroed(context, point_count, sizeof *used);
  for (int64_t i = 0; used && i < count * size; ++i) {
    if (!mf_require(context, corners[i] >= 0 && corners[i] < point_count, MF_INVALID_DATA,
                    "Cell %lld has the point %lld, which does not exist.", (long long)(i / size),
                    (long long)corners[i]))
      break;
    used[corners[i]] = 1;
  }
  if (!mf_failed(context))
    mf_cloud_create(context, point_count, (const mf_vector *)points, used, cloud);
  free(used);
  return !mf_failed(context);
}

bool mf_cells_weld(mf_context *context, int64_t point_count, const double *points, int size,
                   int64_t count, const int64_t *corners, mf_cloud *cloud, mf_cells *cells) {
  *cells = (mf_cells){.size = size};
  if (!mf_require(context, points && corners && point_count > 0 && count > 0, MF_INVALID_ARGUMENT,
                  "The mesh has no visible cells. Apply the filter to one that has.") ||
      !mf_require(context, count <= INT32_MAX / size, MF_TOO_LARGE,
                  "The mesh has %lld cells, and the limit is %d. Decimate it.", (long long)count,
                  INT32_MAX / size) ||
      !make_cloud(context, point_count, points, size, count, corners, cloud))
    return false;
  cells->corners = mf_allocate(context, count * size, sizeof(int32_t));
  for (int64_t cell = 0; cells->corners && cell < count; ++cell) {
    int32_t *sites = cells->corners + cells->count * size;
    bool whole = true;
    for (int c = 0; c < size; ++c) {
      sites[c] = cloud->site[corners[cell * size + c]];
      whole &= sites[c] >= 0;
      for (int before = 0; before < c; ++before)
        whole &= sites[before] != sites[c];
    }
    cells->count += whole;
  }
  return cells->corners != NULL;
}

bool mf_cells_link(mf_context *context, int32_t sites, mf_cells *cells) {
  const int32_t total = (int32_t)cells->count * cells->size;
  int32_t *starts = cells->starts = mf_allocate_zeroed(context, sites + 1, sizeof(int32_t));
  cells->around = mf_allocate(context, total, sizeof(int32_t));
  if (mf_failed(context))
    return false;
  for (int32_t i = 0; i < total; ++i)
    ++starts[cells->corners[i]];
  for (int32_t site = 0; site < sites; ++site) {
    cells->most = starts[site] > cells->most ? starts[site] : cells->most;
    starts[site] += site > 0 ? starts[site - 1] : 0;
  }
  starts[sites] = total;
  for (int32_t cell = (int32_t)cells->count - 1; cell >= 0; --cell)
    for (int c = 0; c < cells->size; ++c)
      cells->around[--starts[mf_corners_of(cells, cell)[c]]] = cell;
  return true;
}
