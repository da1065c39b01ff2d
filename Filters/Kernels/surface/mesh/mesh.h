/* The inside of a mesh, and the steps that build one. */
#ifndef MF_SURFACE_MESH_MESH_H
#define MF_SURFACE_MESH_MESH_H

#include "meshless/mesh.h"

#include "base/algebra/vector.h"
#include "base/containers/list.h"

typedef MF_LIST(mf_vector) mf_vectors;
typedef MF_LIST(int64_t) mf_numbers;

struct mf_mesh {
  int dimension;
  mf_vectors points, normals;
  mf_numbers corners;
  mf_numbers starts; /* of polylines; those of triangles are made by mf_mesh_finish */
  MF_LIST(double) levels;
  int64_t *nearest;
  int32_t *components;
  struct mf_fit_report *report; /* of a curve or a patch that was fitted; else null */
  bool has_keys;   /* the polygoniser then fills `keys`, and the components are not labelled */
  mf_numbers keys; /* for each point: see meshing/seams.h */
};

/* The points that follow and precede corner i in its triangle. */
static inline int64_t mf_point_after(const mf_mesh *mesh, int64_t i) {
  return mesh->corners.items[i - i % 3 + (i + 1) % 3];
}
static inline int64_t mf_point_before(const mf_mesh *mesh, int64_t i) {
  return mesh->corners.items[i - i % 3 + (i + 2) % 3];
}

/* Along the normal of corner i's triangle. */
static inline mf_vector mf_twice_area_at(const mf_mesh *mesh, int64_t i) {
  const mf_vector *x = mesh->points.items, corner = x[mesh->corners.items[i]];
  return mf_cross(mf_minus(x[mf_point_after(mesh, i)], corner),
                  mf_minus(x[mf_point_before(mesh, i)], corner));
}

mf_mesh *mf_mesh_create(mf_context *context, int dimension);

/* Adds a polyline, without the points that are within `tiny` of the one before. One that has
 * shrunk to a point is left out. */
bool mf_mesh_add_polyline(mf_context *context, mf_mesh *mesh, const mf_vector *points,
                          int64_t count, bool closed, double tiny);

/* Removes the triangles that have a point without keep[point], and then the unused points. */
bool mf_mesh_keep_points(mf_context *context, mf_mesh *mesh, const unsigned char *keep);

/* Adds the triangles or the segments of another mesh, with levels, at whose points `signs` is
 * positive. Null signs keep all. */
bool mf_mesh_append(mf_context *context, mf_mesh *mesh, const mf_mesh *other, const double *signs);

/* Numbers the connected components. Returns their count, or -1 after a failure. */
int32_t mf_mesh_label(mf_context *context, mf_mesh *mesh);

/* The end of a call that makes a mesh: hands it over complete, or destroys it after a failure. */
mf_status mf_mesh_finish(mf_context *context, mf_mesh *mesh, mf_mesh **result);

#endif
