/* The pieces of one level's curves on triangles, on their way to polylines. */
#ifndef MF_CONTOUR_SEGMENTS_H
#define MF_CONTOUR_SEGMENTS_H

#include "contour/contouring.h"

typedef struct {
  int32_t ends[2];
  int64_t triangle;
} mf_segment;

typedef struct {
  mf_vectors points;
  MF_LIST(mf_segment) segments;
  void (*corners_of)(const void *source, int64_t triangle, mf_vector corners[3]);
  const void *source;
  bool
      confined; /* a curve must stay in its triangle, since the next one is not in the same plane */
  /* On a plane in mixed units, angles and distances are taken after stretching it along these unit
   * vectors by these factors, as its cells are. Elsewhere the vectors are 0. */
  mf_vector axes[2];
  double stretch[2];
} mf_curves;

/* Splits segments at points on the level until each is within the tolerance of its curve. */
bool mf_refine_curves(mf_context *context, const mf_level *level, double tolerance,
                      mf_curves *curves);

/* Adds the segments to the mesh as polylines, which end wherever other than two segments meet. */
bool mf_chain_curves(mf_context *context, const mf_curves *curves, double tiny, mf_mesh *mesh);

#endif
