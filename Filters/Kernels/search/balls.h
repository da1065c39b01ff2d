/* Finds which of the balls around the points of a tree hold a position. */
#ifndef MF_SEARCH_BALLS_H
#define MF_SEARCH_BALLS_H

#include "search/tree.h"

/* Around each point with a neighbour radius r of at least `least`, the ball of radius factor * r +
 * distance. */
typedef struct {
  double factor, distance, least;
  const double *radii; /* optional: used in place of the neighbour radii, and no larger */
} mf_balls;

static inline double mf_ball_radius2(mf_balls balls, double neighbor_radius) {
  const double radius = balls.factor * neighbor_radius + balls.distance;
  return neighbor_radius >= balls.least ? radius * radius : -1;
}

static inline double mf_ball_radius2_at(const mf_tree *tree, mf_balls balls, int32_t point) {
  return mf_ball_radius2(balls, (balls.radii ? balls.radii : tree->neighbor_radius)[point]);
}

/* Writes the points whose balls hold `position`, up to `limit` of them, and returns their count.
 * `height2` is the position's squared distance from the space that the points lie in. */
int mf_find_balls_holding(const mf_tree *tree, mf_balls balls, const double position[3],
                          double height2, int limit, int32_t *index);

/* Sets reached[i] for each position that some ball holds, and leaves the other flags as they are.
 * It is fastest if consecutive positions are close. */
MF_DECLARE_TUNED(void, mf_mark_in_balls, const mf_tree *tree, mf_balls balls, int count,
                 double *const x[3], const double *height2, unsigned char *reached);

/* The k-th least squared distance from a point to `count` others, whose padding lies at infinity.
 * Infinite if it is beyond limit2. */
MF_DECLARE_TUNED(double, mf_kth_distance2, double *const x[3], int count, const double point[3],
                 int k, double limit2, double *scratch);

#endif
