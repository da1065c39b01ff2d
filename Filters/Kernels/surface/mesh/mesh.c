#include "surface/mesh/mesh.h"

#include "base/containers/sets.h"

mf_mesh *mf_mesh_create(mf_context *context, int dimension) {
  mf_mesh *mesh = mf_allocate_zeroed(context, 1, sizeof *mesh);
  if (mesh && MF_PUSH(context, mesh->starts, 0)) {
    mesh->dimension = dimension;
    return mesh;
  }
  free(mesh);
  return NULL;
}

void mf_mesh_destroy(mf_mesh *mesh) {
  if (!mesh)
    return;
  free(mesh->points.items);
  free(mesh->normals.items);
  free(mesh->corners.items);
  free(mesh->starts.items);
  free(mesh->levels.items);
  free(mesh->keys.items);
  free(mesh->nearest);
  free(mesh->components);
  free(mesh->report);
  free(mesh);
}

bool mf_mesh_add_polyline(mf_context *context, mf_mesh *mesh, const mf_vector *points,
                          int64_t count, bool closed, double tiny) {
  const int64_t first = mesh->points.count;
  if (!MF_RESERVE(context, mesh->points, first + count) ||
      !MF_RESERVE(context, mesh->corners, mesh->corners.count + count + 1))
    return false;
  mf_vector *kept = mesh->points.items + first;
  int64_t size = 0;
  for (int64_t i = 0; i < count; ++i)
    if (size == 0 || mf_distance(points[i], kept[size - 1]) > tiny)
      kept[size++] = points[i];
  while (closed && size > 1 && mf_distance(kept[0], kept[size - 1]) <= tiny)
    --size;
  if (size < 2 + closed)
    return true;
  mesh->points.count += size;
  for (int64_t i = 0; i < size + closed; ++i)
    mesh->corners.items[mesh->corners.count++] = first + i % size;
  return MF_PUSH(context, mesh->starts, mesh->corners.count);
}

bool mf_mesh_keep_points(mf_context *context, mf_mesh *mesh, const unsigned char *keep) {
  int32_t *place = mf_allocate_zeroed(context, mesh->points.count, sizeof *place);
  if (!place)
    return false;
  int64_t *corners = mesh->corners.items, kept = 0;
  for (int64_t i = 0; i < mesh->corners.count; i += 3)
    for (int c = 0, whole = keep[corners[i]] && keep[corners[i + 1]] && keep[corners[i + 2]];
         whole && c < 3; ++c)
      place[corners[kept++] = corners[i + c]] = 1;
  mesh->corners.count = kept;
  int32_t count = 0;
  for (int64_t i = 0; i < mesh->points.count; ++i) {
    if (!place[i])
      continue;
    mesh->points.items[count] = mesh->points.items[i];
    mesh->normals.items[count] = mesh->normals.items[i];
    if (mesh->levels.items)
      mesh->levels.items[count] = mesh->levels.items[i];
    if (mesh->nearest)
      mesh->nearest[count] = mesh->nearest[i];
    if (mesh->has_keys)
      mesh->keys.items[count] = mesh->keys.items[i];
    place[i] = count++;
  }
  mesh->points.count = mesh->normals.count = count;
  mesh->levels.count = mesh->levels.items ? count : 0;
  mesh->keys.count = mesh->has_keys ? count : 0;
  for (int64_t i = 0; i < kept; ++i)
    corners[i] = place[corners[i]];
  free(place);
  return true;
}

/* Adds a run of another mesh's corners as a cell. `places` has 1 more than the number that each of
 * its points has got, or 0. */
static void append_cell(mf_context *context, mf_mesh *mesh, const mf_mesh *other, int64_t begin,
                        int64_t end, int64_t *places) {
  for (int64_t i = begin; i < end; ++i) {
    const int64_t point = other->corners.items[i];
    if (!places[point] && MF_PUSH(context, mesh->points, other->points.items[point]) &&
        MF_PUSH(context, mesh->levels, other->levels.items[point]) &&
        (mesh->dimension == 1 || MF_PUSH(context, mesh->normals, other->normals.items[point])))
      places[point] = mesh->points.count;
    (void)MF_PUSH(context, mesh->corners, places[point] - 1);
  }
  if (mesh->dimension == 1)
    (void)MF_PUSH(context, mesh->starts, mesh->corners.count);
}

bool mf_mesh_append(mf_context *context, mf_mesh *mesh, const mf_mesh *other, const double *signs) {
  int64_t *places = mf_allocate_zeroed(context, other->points.count, sizeof *places);
  for (int64_t first = 0, cell = 1; first < other->corners.count && !mf_failed(context); ++cell) {
    const int64_t last = mesh->dimension == 2 ? first + 3 : other->starts.items[cell];
    for (int64_t end = first; first < last; first = ++end) {
      while (end < last && (!signs || signs[other->corners.items[end]] > 0))
        ++end;
      if (end - first > mesh->dimension)
        append_cell(context, mesh, other, first, end, places);
    }
    first = last;
  }
  free(places);
  return !mf_failed(context);
}

int32_t mf_mesh_label(mf_context *context, mf_mesh *mesh) {
  free(mesh->components);
  int32_t *label = mesh->components = mf_sets_create(context, mesh->points.count);
  if (!label)
    return -1;
  const int64_t *corners = mesh->corners.items;
  for (int64_t i = 1, next = 1; i < mesh->corners.count; ++i)
    if (mesh->dimension == 2 ? i % 3 != 0 : i != mesh->starts.items[next])
      mf_unite(label, (int32_t)corners[i - 1], (int32_t)corners[i]);
    else
      ++next;
  return mf_sets_number(label, mesh->points.count);
}

mf_status mf_mesh_finish(mf_context *context, mf_mesh *mesh, mf_mesh **result) {
  if (!mf_failed(context) && (mesh->has_keys || mf_mesh_label(context, mesh) >= 0) &&
      mesh->dimension == 2 && MF_RESIZE(context, mesh->starts, mesh->corners.count / 3 + 1))
    for (int64_t i = 0; i < mesh->starts.count; ++i)
      mesh->starts.items[i] = 3 * i;
  context->span = (mf_span){0, 1};
  if (mf_progress(context, 1))
    *result = mesh;
  else
    mf_mesh_destroy(mesh);
  return mf_end(context);
}

int mf_mesh_dimension(const mf_mesh *mesh) { return mesh->dimension; }
int64_t mf_mesh_point_count(const mf_mesh *mesh) { return mesh->points.count; }
const double *mf_mesh_points(const mf_mesh *mesh) { return (const double *)mesh->points.items; }
const double *mf_mesh_normals(const mf_mesh *mesh) { return (const double *)mesh->normals.items; }
int64_t mf_mesh_cell_count(const mf_mesh *mesh) { return mesh->starts.count - 1; }
const int64_t *mf_mesh_cell_starts(const mf_mesh *mesh) { return mesh->starts.items; }
const int64_t *mf_mesh_corners(const mf_mesh *mesh) { return mesh->corners.items; }
const double *mf_mesh_levels(const mf_mesh *mesh) { return mesh->levels.items; }
const int64_t *mf_mesh_nearest_samples(const mf_mesh *mesh) { return mesh->nearest; }
const int32_t *mf_mesh_components(const mf_mesh *mesh) { return mesh->components; }
