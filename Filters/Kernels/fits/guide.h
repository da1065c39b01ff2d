/* A smooth curve through the middle of unordered points: a principal curve (Hastie and Stuetzle).
 * A spline of the points' offsets from it is the fit. Along each short piece of the guide that is a
 * height over a line, as in the paper, and the pieces need no joints. */
#ifndef MF_FITS_GUIDE_H
#define MF_FITS_GUIDE_H

#include "surface/mesh/mesh.h"

typedef struct {
  mf_vector x;
  double place;    /* the length along the guide up to here */
  double variance; /* of x, over that of one of the points that the guide was fitted to */
} mf_guide_node;

typedef struct {
  MF_LIST(mf_guide_node) nodes; /* the last of a closed one repeats the first */
  bool is_closed;
  double share; /* of the points, to which it was fitted */
  int window;   /* so many of those */
} mf_guide;

/* In ordering.c: a polyline through some of the points, from end to end. */
bool mf_order_points(mf_context *context, const mf_vectors *points, mf_guide *guide);
/* In principal_curve.c. It stays empty if there are too few points. */
bool mf_find_guide(mf_context *context, int64_t count, const mf_vector *points, mf_guide *guide);

/* The rest is in guide.c. Adds a node, unless it is where the last one is. */
bool mf_extend_guide(mf_context *context, mf_guide *guide, mf_vector x, double variance);
/* Beyond its ends an open guide goes straight on, and a closed one repeats. */
mf_guide_node mf_guide_at(const mf_guide *guide, double place);
/* The places of the guide that are nearest to some points; NaN for one that is not finite. */
bool mf_project_on_guide(mf_context *context, const mf_guide *guide, int64_t count,
                         const mf_vector *points, double *places);

static inline double mf_guide_length(const mf_guide *guide) {
  return guide->nodes.items[guide->nodes.count - 1].place - guide->nodes.items[0].place;
}

/* The first of some ascending places that is not below one. */
static inline int64_t mf_first_from(const double *places, int64_t count, double place) {
  int64_t lo = 0;
  while (lo < count)
    if (places[(lo + count) / 2] < place)
      lo = (lo + count) / 2 + 1;
    else
      count = (lo + count) / 2;
  return lo;
}

/* The standard deviation of the errors around one of them, in their order along the curve, without
 * outliers. */
double mf_local_scatter(const double *errors, int64_t count, int64_t middle, bool is_closed);

#endif
