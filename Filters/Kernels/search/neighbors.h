/* Searches in a tree of distinct points. */
#ifndef MF_SEARCH_NEIGHBORS_H
#define MF_SEARCH_NEIGHBORS_H

#include "search/tree.h"

/* Points found and their squared distances, in no particular order. */
typedef struct {
  int count;
  int32_t *index;
  double *distance2;
} mf_hits;

/* Room for a search of up to `wanted` points. */
static inline mf_hits mf_hits_create(mf_context *context, mf_arena **arena, int wanted) {
  const int room = 3 * wanted + MF_TREE_BUCKET + 6 * MF_PAD;
  mf_hits hits = {0};
  hits.index = mf_arena_take(context, arena, room, sizeof(int32_t));
  hits.distance2 = mf_arena_take(context, arena, room, sizeof(double));
  return hits;
}

/* A ball whose points a search passes over. With no radius it passes over none. */
typedef struct {
  double centre[3], radius2;
} mf_hole;

typedef struct {
  double centre[3];
  double weight[3]; /* of each axis's squared offset, for an ellipsoid instead of a ball */
  int wanted;
  double limit2; /* nothing beyond this squared distance is taken */
  double guess2; /* the squared distance expected of the farthest; changes only the speed */
  /* A clump narrower than thinning * max(its distance, floor) counts as one point, so that the
   * search sees past it. 0 takes every point. */
  double thinning, floor;
  mf_hole hole;
} mf_query;

static inline mf_query mf_query_nearest(const double centre[3], int wanted, double guess2) {
  return (mf_query){
      {centre[0], centre[1], centre[2]}, {1, 1, 1}, wanted, INFINITY, .guess2 = guess2};
}

/* mf_query_nearest with slightly unequal weights, so that the points of a grid do not tie. */
static inline mf_query mf_query_off_ties(const double centre[3], int wanted, double guess2) {
  return (mf_query){{centre[0] + 1.3e-9, centre[1] + 0.7e-9, centre[2] + 2.3e-9},
                    {1, 1 + 1.37e-5, 1 + 3.11e-5},
                    wanted,
                    INFINITY,
                    .guess2 = guess2};
}

static inline double mf_query_distance2(const mf_query *query, const mf_box *box) {
  const double *weight = query->weight, *centre = query->centre;
  const double x = mf_box_gap(box, 0, centre[0]), y = mf_box_gap(box, 1, centre[1]),
               z = mf_box_gap(box, 2, centre[2]);
  return weight[0] * x * x + weight[1] * y * y + weight[2] * z * z;
}

/* The squared width below which a clump at this squared distance counts as one point. */
static inline double mf_query_resolution2(const mf_query *query, double distance2) {
  return query->thinning * query->thinning * mf_greater(distance2, query->floor * query->floor);
}

/* The `wanted` nearest points, or all that there are. Returns the farthest's squared distance. */
MF_DECLARE_TUNED(double, mf_find_nearest, const mf_tree *tree, const mf_query *query,
                 mf_hits *hits);

/* Writes the points inside a box and returns their count, or limit + 1 if there are more.
 * `index` needs room for limit + MF_PAD. */
MF_DECLARE_TUNED(int, mf_find_in_box, const mf_tree *tree, const mf_box *region, int limit,
                 int32_t *index);

#endif
