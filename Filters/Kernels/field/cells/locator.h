/* Finds the elements that have weight at some positions. A position's home is the element that
 * holds it or, outside, the nearest. Only elements that touch the home count, so none reaches
 * across a wall or a crack. */
#ifndef MF_FIELD_CELLS_LOCATOR_H
#define MF_FIELD_CELLS_LOCATOR_H

#include "field/cells/elements.h"

/* Pairs of an element and a position, in runs of the same element. */
typedef struct {
  int count;
  int32_t *element, *place;
  double *t[3]; /* the reference coordinates: see element_map.h */
} mf_pairs;

typedef struct mf_locator {
  const mf_elements *elements;
  mf_isa isa;
  const double *x[3]; /* the positions, in the frame, padded */
  int first, end;     /* those of them that are being located */
  int room;           /* for pairs */
  mf_pairs pairs;

  /* For each position. */
  int32_t *home;
  double *depth;        /* the least factor in the home; below 0 outside */
  unsigned char *valid; /* an mf_validity */

  /* For each of those that lie outside. */
  int outside_count;
  int32_t *outside, *order; /* their places, and the same sorted by facet */
  int32_t *facet, *own_pair;
  double *nearest[3];

  int32_t *runs; /* of the tree's walk: a list of vectors of positions for each depth */
} mf_locator;

mf_locator *mf_locator_create(mf_context *context, mf_arena **arena, const mf_elements *elements,
                              int capacity);

/* Locates the positions from `first` on, or as many as it has room for, and returns their end. One
 * that lies far outside gets a single pair, at the nearest point of its home. */
int mf_locate(mf_locator *locator, double *const x[3], int first, int count);

/* The steps of mf_locate.
 *
 * mf_find_pairs lists all pairs, and the homes of the positions inside. It is false if it runs out
 * of room. mf_find_nearest_facets sets the facet, the nearest point and the validity of each
 * position outside. mf_add_nearest_pairs appends, for each of `places`, a pair of the element and
 * that nearest point. */
MF_DECLARE_TUNED(bool, mf_find_pairs, mf_locator *locator);
MF_DECLARE_TUNED(void, mf_find_nearest_facets, mf_locator *locator);
MF_DECLARE_TUNED(void, mf_add_nearest_pairs, mf_locator *locator, int32_t element,
                 const int32_t *places, int count);

static inline double mf_factor_at(const mf_shape *shape, int factor, mf_vector t) {
  return shape->at_centre[factor] + mf_inner(mf_vector_of(shape->slopes[factor]), t);
}

#endif
