/* A geometry's sites in the caller's coordinates. */
#ifndef MF_FIELD_GEOMETRY_SITES_H
#define MF_FIELD_GEOMETRY_SITES_H

#include "base/vector.h"
#include "field/geometry/geometry.h"

/* The inverse of a frame: x = origin + sum_a u[a] axes[a]. */
typedef struct {
  mf_vector origin, axes[3];
} mf_placement;

static inline mf_placement mf_placement_of(const mf_frame *frame) {
  const mf_vector rows[3] = {mf_vector_of(frame->row[0]), mf_vector_of(frame->row[1]),
                             mf_vector_of(frame->row[2])};
  mf_placement placement = {.origin = mf_vector_of(frame->origin)};
  for (int a = 0; a < 3; ++a) {
    const mf_vector normal = mf_cross(mf_unit(rows[(a + 1) % 3]), mf_unit(rows[(a + 2) % 3]));
    placement.axes[a] = mf_times(1 / mf_inner(rows[a], normal), normal);
    placement.origin = mf_along(placement.origin, frame->shift[a], placement.axes[a]);
  }
  return placement;
}

static inline mf_vector mf_place(const mf_placement *p, const double u[3]) {
  return mf_plus(p->origin, mf_along(mf_along(mf_times(u[0], p->axes[0]), u[1], p->axes[1]), u[2],
                                     p->axes[2]));
}

/* The box in the caller's coordinates around one in the frame. */
static inline mf_box mf_placed_box(const mf_frame *frame, const mf_box *box) {
  const mf_placement placement = mf_placement_of(frame);
  mf_box placed = mf_box_empty();
  for (int corner = 0; corner < 8; ++corner) {
    double u[3];
    mf_box_corner(box, corner, u);
    const mf_vector x = mf_place(&placement, u);
    mf_box_add(&placed, MF_TRIPLE(x));
  }
  return placed;
}

/* In the frame. */
static inline void mf_site_coordinates(const mf_geometry *g, int64_t site, double u[3]) {
  for (int64_t a = 0, rest = site; a < 3; ++a) {
    u[a] = g->is_lattice ? (double)(rest % g->nodes[a]) : g->tree.x[a][site];
    rest /= g->is_lattice ? g->nodes[a] : 1;
  }
}

static inline mf_vector mf_site_position(const mf_geometry *g, const mf_placement *placement,
                                         int64_t site) {
  double u[3];
  mf_site_coordinates(g, site, u);
  return mf_place(placement, u);
}

/* The geometric mean of some sites' principal variances over their arithmetic mean: 1 for a ball,
 * and 0 for a line. */
double mf_roundness(const mf_geometry *geometry, const int32_t *sites, int count);

/* Of the nearest sites around a typical one in a tree. */
int mf_find_local_dimension(mf_context *context, const mf_geometry *geometry);

/* Sets the geometry's weights, its usual weight and its spacing. */
bool mf_weigh_sites(mf_context *context, const mf_positions *given, mf_geometry *geometry);

/* All of them, for the caller to free. */
static inline mf_vector *mf_site_positions(mf_context *context, const mf_geometry *g) {
  const mf_placement placement = mf_placement_of(&g->frame);
  mf_vector *points = mf_allocate(context, g->sites, sizeof *points);
  for (int64_t i = 0; points && i < g->sites; ++i)
    points[i] = mf_site_position(g, &placement, i);
  return points;
}

#endif
