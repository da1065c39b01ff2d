/* Axis-aligned boxes. Data of fewer dimensions has zeros in its last coordinates. */
#ifndef MF_SEARCH_BOX_H
#define MF_SEARCH_BOX_H

#include <math.h>
#include <stdbool.h>

#include "base/ties.h"

typedef struct {
  double lo[3], hi[3];
} mf_box;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double mf_lesser(double a, double b) { return a < b ? a : b; }
static inline double mf_greater(double a, double b) { return a > b ? a : b; }

static inline double mf_ball_volume(int dimension) {
  return (double[]){1, 2, 3.14159, 4.18879}[dimension];
}

static inline mf_box mf_box_empty(void) {
  return (mf_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline void mf_box_add(mf_box *box, const double point[3]) {
  for (int a = 0; a < 3; ++a) {
    box->lo[a] = mf_lesser(box->lo[a], point[a]);
    box->hi[a] = mf_greater(box->hi[a], point[a]);
  }
}

static inline double mf_box_side(const mf_box *box, int axis) {
  return box->hi[axis] - box->lo[axis];
}

static inline double mf_box_middle(const mf_box *box, int axis) {
  return 0.5 * (box->lo[axis] + box->hi[axis]);
}

static inline double mf_box_diagonal2(const mf_box *box) {
  double sum = 0;
  for (int a = 0; a < 3; ++a)
    sum += mf_box_side(box, a) * mf_box_side(box, a);
  return sum;
}

/* The distance from x to the box along one axis. */
static inline double mf_box_gap(const mf_box *box, int axis, double x) {
  return x - mf_lesser(mf_greater(x, box->lo[axis]), box->hi[axis]);
}

static inline double mf_box_distance2(const mf_box *box, const double point[3]) {
  double sum = 0;
  for (int a = 0; a < 3; ++a)
    sum += mf_box_gap(box, a, point[a]) * mf_box_gap(box, a, point[a]);
  return sum;
}

static inline double mf_boxes_distance2(const mf_box *p, const mf_box *q) {
  double sum = 0;
  for (int a = 0; a < 3; ++a) {
    const double gap = mf_greater(mf_greater(p->lo[a] - q->hi[a], q->lo[a] - p->hi[a]), 0);
    sum += gap * gap;
  }
  return sum;
}

static inline bool mf_box_is_empty(const mf_box *box) {
  return !(box->lo[0] <= box->hi[0] && box->lo[1] <= box->hi[1] && box->lo[2] <= box->hi[2]);
}

/* A box around the image of `box` under any monotone map that is the identity on `inner` and takes
 * everything else into `outer`, such as the far field's clamp. */
static inline mf_box mf_box_clamped(const mf_box *box, const mf_box *inner, const mf_box *outer) {
  mf_box clamped = *box;
  for (int a = 0; a < 3 && !mf_box_is_empty(box); ++a) {
    clamped.lo[a] = mf_lesser(mf_greater(box->lo[a], outer->lo[a]), inner->hi[a]);
    clamped.hi[a] = mf_greater(mf_lesser(box->hi[a], outer->hi[a]), inner->lo[a]);
  }
  return clamped;
}

static inline void mf_box_join(mf_box *box, const mf_box *other) {
  for (int a = 0; a < 3; ++a) {
    box->lo[a] = mf_lesser(box->lo[a], other->lo[a]);
    box->hi[a] = mf_greater(box->hi[a], other->hi[a]);
  }
}

/* Corner 0 to 7. */
static inline void mf_box_corner(const mf_box *box, int corner, double point[3]) {
  for (int a = 0; a < 3; ++a)
    point[a] = corner >> a & 1 ? box->hi[a] : box->lo[a];
}

static inline bool mf_boxes_meet(const mf_box *p, const mf_box *q) {
  bool meet = true;
  for (int a = 0; a < 3; ++a)
    meet &= (p->lo[a] <= q->hi[a]) & (q->lo[a] <= p->hi[a]);
  return meet;
}

/* The next three functions are slightly asymmetric, so that no grid gives a tie: see
 * base/ties.h. */
static inline int mf_box_split_axis(const mf_box *box) {
  const double x = mf_box_side(box, 0), y = MF_OFF_TIES_BY(1, -0.00129) * mf_box_side(box, 1);
  return MF_OFF_TIES_BY(1, -0.00257) * mf_box_side(box, 2) > mf_greater(x, y) ? 2 : y > x;
}

static inline double mf_box_longest_side(const mf_box *box) {
  return mf_box_side(box, mf_box_split_axis(box));
}

static inline double mf_box_split_position(const mf_box *box, int axis) {
  return box->lo[axis] + MF_OFF_TIES_BY(0.5, -0.0013686281) * mf_box_side(box, axis);
}

static inline void mf_box_centre_off_ties(const mf_box *box, double centre[3]) {
  static const double share[3] = {MF_OFF_TIES_BY(0.5, 0.0014142136),
                                  MF_OFF_TIES_BY(0.5, -0.0017320508),
                                  MF_OFF_TIES_BY(0.5, 0.0022360680)};
  for (int a = 0; a < 3; ++a)
    centre[a] = box->lo[a] + share[a] * mf_box_side(box, a);
}

#endif
