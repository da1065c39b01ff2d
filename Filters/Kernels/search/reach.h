/* A point's reach is the distance to its MF_REACH_NEIGHBORS-th neighbour: the local length scale,
 * whatever the density or the dimension of the data there. */
#ifndef MF_SEARCH_REACH_H
#define MF_SEARCH_REACH_H

#include "search/tree.h"

enum { MF_REACH_NEIGHBORS = 12 };

bool mf_tree_measure_reach(mf_context *context, mf_tree *tree);

/* True for a point that is far sparser than most of those around it. Predicting it from them is
 * extrapolation, so its error says nothing about how well a basis interpolates. */
static inline bool mf_is_isolated(const mf_tree *tree, int32_t point, const int32_t *around,
                                  int count) {
  int denser = 0, others = 0;
  /* This stops once too few are left to make two thirds. */
  for (int i = 0; i < count; ++i) {
    denser += 4 * tree->reach[around[i]] < tree->reach[point];
    others += around[i] != point;
    if (3 * (others - denser) >= count)
      return false;
  }
  return 3 * denser > 2 * others;
}

/* A ball of radius factor * reach + distance around each point whose reach is at least `least`. */
typedef struct {
  double factor, distance, least;
  const double *radii; /* optional: for each point, at most its reach, and taken in its place */
} mf_balls;

static inline double mf_ball_radius2(mf_balls balls, double reach) {
  const double radius = balls.factor * reach + balls.distance;
  return reach >= balls.least ? radius * radius : -1;
}

static inline double mf_ball_radius2_at(const mf_tree *tree, mf_balls balls, int32_t point) {
  return mf_ball_radius2(balls, (balls.radii ? balls.radii : tree->reach)[point]);
}

/* Writes the points whose balls hold `position`, up to `limit` of them, and returns their count.
 * `height2` is the position's squared distance from the space that the points lie in. */
int mf_find_reaching(const mf_tree *tree, mf_balls balls, const double position[3], double height2,
                     int limit, int32_t *index);

/* Also sets `reached` for each position that some ball holds. Neighbours in the list should be
 * close. */
MF_DECLARE_TUNED(void, mf_mark_reached, const mf_tree *tree, mf_balls balls, int count,
                 double *const x[3], const double *height2, unsigned char *reached);

/* The k-th least squared distance from a point to `count` others, whose padding lies at infinity.
 * Infinite if it is beyond limit2. */
MF_DECLARE_TUNED(double, mf_kth_distance2, double *const x[3], int count, const double point[3],
                 int k, double limit2, double *scratch);

#endif
