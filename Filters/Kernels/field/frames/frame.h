/* A frame is the affine map from the caller's coordinates to those in which a field is fitted. It
 * centres and scales the samples, applies the metric, and drops the directions in which they are
 * flat. */
#ifndef MF_FIELD_FRAMES_FRAME_H
#define MF_FIELD_FRAMES_FRAME_H

#include "meshless/grid.h"

#include "base/algebra/matrix.h"
#include "base/ranks/collectives.h"
#include "search/tree.h"

/* Samples thinner than this share of their longest side are flat: it covers the rounding of
 * single precision and of six printed digits. */
#define MF_FLAT 2e-6

/* u = row (x - origin) - shift. The samples vary in the first `rank` coordinates; the others
 * measure the distance from their line or plane. */
typedef struct {
  int rank;
  double origin[3], row[3][3], shift[3];
  double unit; /* the length in u of a distance of 1 given by the user */
} mf_frame;

static inline double mf_frame_coordinate(const mf_frame *frame, int a, double x, double y,
                                         double z) {
  const double *row = frame->row[a], *origin = frame->origin;
  return row[0] * (x - origin[0]) + row[1] * (y - origin[1]) + row[2] * (z - origin[2]) -
         frame->shift[a];
}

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

/* Follows the frame with u -> map (u - offset). */
void mf_frame_append(mf_frame *frame, double map[3][3], const double offset[3]);

/* The frame in which the nodes are whole numbers. `nodes` gets their counts along its axes. */
bool mf_frame_of_grid(mf_context *context, const mf_grid *grid, mf_frame *frame, int64_t nodes[3]);

/* Turns and scales a frame so that the points, which are given in it, fill part of the unit box
 * in as few coordinates as hold them. `noise` is the rounding error in their coordinates.
 * `flattens` presses a volume onto its regression plane. */
bool mf_frame_fit(mf_context *context, const mf_team *team, const mf_tree *points, double noise,
                  bool flattens, mf_frame *frame);

/* Follows the frame with a map of its first `rank` coordinates, and then fits the points, which are
 * given in it, into the unit box again. */
bool mf_frame_stretch(mf_context *context, const mf_team *team, const mf_tree *points,
                      mf_matrix map, mf_frame *frame);

/* The principal axes of points that lie within a few units of the origin, the widest first. */
typedef struct {
  double mean[3], variance[3], axis[3][3];
} mf_spread;

bool mf_measure_spread(mf_context *context, const mf_team *team, const mf_tree *points,
                       mf_spread *spread);

#endif
