#include "surface/meshing/caps.h"

#include "base/ties.h"
#include "surface/meshing/rim.h"

#include <string.h>

/* Lengths within this ratio are equal, and the first is taken. */
static const double SAME_LENGTH = MF_OFF_TIES_BY(1, 0.000013);

/* Moves the rim through `start` out of `next`. False if it does not close. */
static bool take_rim(mf_context *context, int32_t *next, int32_t count, int32_t start,
                     mf_numbers *rim) {
  rim->count = 0;
  int32_t at = start;
  while (at >= 0 && at < count && next[at] >= 0 && MF_PUSH(context, *rim, at)) {
    const int32_t following = next[at];
    next[at] = -1;
    at = following;
  }
  return at == start && rim->count >= 3;
}

typedef struct {
  mf_numbers rim;
  mf_numbers left, ears; /* places in the rim: those not clipped yet, and three for each triangle */
} capping;

static mf_vector rim_point(const mf_mesh *mesh, const capping *c, int64_t place) {
  return mesh->points.items[c->rim.items[place % c->rim.count]];
}

/* The rim of a hole has the surface outside it, or behind it as in a tube. That of a small piece
 * has it inside, and then runs counter-clockwise around the normals. */
static bool is_hole(const mf_mesh *mesh, const capping *c) {
  mf_vector mean = {0}, area = {0};
  const mf_vector origin = rim_point(mesh, c, 0);
  for (int64_t k = 0; k < c->rim.count; ++k) {
    mean = mf_along(mean, 1 / (double)c->rim.count, mesh->normals.items[c->rim.items[k]]);
    area = mf_plus(area, mf_cross(mf_minus(rim_point(mesh, c, k + 1), origin),
                                  mf_minus(rim_point(mesh, c, k), origin)));
  }
  return mf_inner(mf_unit(area), mean) > -0.5;
}

/* Clips the ear with the shortest diagonal, again and again. False if one is longer than `widest`.
 */
static bool triangulate(mf_context *context, const mf_mesh *mesh, double widest, capping *c) {
  if (!MF_RESIZE(context, c->left, c->rim.count) || !MF_RESERVE(context, c->ears, 3 * c->rim.count))
    return false;
  int64_t *left = c->left.items;
  for (int64_t k = 0; k < c->rim.count; ++k)
    left[k] = k;
  c->ears.count = 0;
  for (int64_t count = c->rim.count; count >= 3; --count) {
    int64_t ear = 0;
    double shortest = INFINITY;
    for (int64_t k = 0; k < count; ++k) {
      const double length = mf_distance(rim_point(mesh, c, left[(k + count - 1) % count]),
                                        rim_point(mesh, c, left[(k + 1) % count]));
      if (length * SAME_LENGTH < shortest)
        ear = k, shortest = length;
    }
    if (shortest > widest)
      return false;
    for (int step = 1; step >= -1; --step)
      c->ears.items[c->ears.count++] = left[(ear + count + step) % count];
    memmove(left + ear, left + ear + 1, sizeof *left * (size_t)(count - 1 - ear));
  }
  return true;
}

/* Of the vertices from `first` on, by the triangles from `first_corner` on. */
static void renew_normals(const mf_mesh *mesh, int64_t first_corner, int64_t first) {
  mf_vector *normals = mesh->normals.items;
  for (int64_t i = first_corner; i < mesh->corners.count; ++i)
    if (mesh->corners.items[i] >= first)
      normals[mesh->corners.items[i]] =
          mf_along(normals[mesh->corners.items[i]], 1e30, mf_twice_area_at(mesh, i));
  for (int64_t i = first; i < mesh->points.count; ++i)
    normals[i] = mf_unit(normals[i]);
}

/* The ears go on a new ring just inside the rim, since a diagonal may be an edge of the mesh
 * already. */
static bool add_cap(mf_context *context, mf_mesh *mesh, const capping *c) {
  const int64_t first = mesh->points.count, first_corner = mesh->corners.count,
                count = c->rim.count, *rim = c->rim.items;
  if (!MF_RESIZE(context, mesh->points, first + count) ||
      !MF_RESIZE(context, mesh->normals, first + count) ||
      !MF_RESERVE(context, mesh->corners, mesh->corners.count + 9 * count))
    return false;
  for (int64_t k = 0; k < count; ++k) {
    const mf_vector between =
        mf_times(0.5, mf_plus(rim_point(mesh, c, k + count - 1), rim_point(mesh, c, k + 2)));
    mesh->points.items[first + k] = mf_times(
        1.0 / 3, mf_plus(between, mf_plus(rim_point(mesh, c, k), rim_point(mesh, c, k + 1))));
    mesh->normals.items[first + k] = mesh->normals.items[rim[k]],
                                mesh->nearest[first + k] = mesh->nearest[rim[k]];
    const int64_t next = (k + 1) % count,
                  strip[6] = {rim[next], rim[k], first + k, rim[next], first + k, first + next};
    memcpy(mesh->corners.items + mesh->corners.count, strip, sizeof strip);
    mesh->corners.count += 6;
  }
  for (int64_t i = 0; i < c->ears.count; ++i)
    mesh->corners.items[mesh->corners.count++] = first + c->ears.items[i];
  renew_normals(mesh, first_corner, first);
  return true;
}

bool mf_cap_holes(mf_context *context, const mf_cloud *cloud, double hole_size, mf_mesh *mesh) {
  enum { LONGEST_RIM = 1000 };
  const int32_t count = (int32_t)mesh->points.count;
  int32_t *next = mf_link_rims(context, mesh), on_rims = 0;
  for (int32_t i = 0; next && i < count; ++i)
    on_rims += next[i] >= 0;
  int64_t *nearest =
      next && on_rims ? mf_allocate(context, count + on_rims, sizeof *nearest) : NULL;
  if (nearest) {
    memcpy(nearest, mesh->nearest, sizeof *nearest * (size_t)count);
    free(mesh->nearest);
    mesh->nearest = nearest;
  }
  const int32_t pieces = nearest ? mf_mesh_label(context, mesh) : -1;
  int64_t *sizes = pieces >= 0 ? mf_allocate_zeroed(context, pieces, sizeof *sizes) : NULL;
  for (int32_t i = 0; sizes && i < count; ++i)
    ++sizes[mesh->components[i]];
  capping c = {0};
  for (int32_t i = 0; sizes && i < count && !mf_failed(context); ++i) {
    if (!take_rim(context, next, count, i, &c.rim) || c.rim.count > LONGEST_RIM)
      continue;
    double spacing = 0;
    for (int64_t k = 0; k < c.rim.count; ++k)
      spacing += mf_trusted_spacing(cloud, (int32_t)nearest[c.rim.items[k]]) / (double)c.rim.count;

    /* So many vertices do not fit within so short a rim. */
    const bool is_short = 3 * sizes[mesh->components[i]] > c.rim.count * c.rim.count;
    if ((is_short || is_hole(mesh, &c)) &&
        triangulate(context, mesh, 1.8 * hole_size * spacing, &c))
      add_cap(context, mesh, &c);
  }
  free(c.rim.items), free(c.left.items), free(c.ears.items), free(next), free(sizes);
  return !mf_failed(context);
}
