/* The samples around a position, and their weights.
 *
 * The window's radius is where a smoothed count of the samples reaches a target. Unlike the
 * distance to the k-th nearest sample, that is differentiable, so the field has no creases. Far
 * from the samples, a window is cut off at twice its usual number of neighbours. */
#ifndef MF_FIELD_METHODS_MOVING_WINDOW_H
#define MF_FIELD_METHODS_MOVING_WINDOW_H

#include "field/geometry/geometry.h"
#include "field/jets/dual.h"
#include "search/neighbors.h"

typedef enum { MF_BELL, MF_GAUSS, MF_INVERSE, MF_SHEPARD } mf_profile;

typedef struct {
  const mf_geometry *geometry;
  mf_isa isa;
  mf_profile profile;
  int neighbors, room;
  mf_hits hits; /* those with weight, once it is open */
  double position[3], guess2;
  int32_t rim;      /* the site that sets the radius; or -1 if the count does, or -2 if the user */
  double sharpness; /* 1 / radius^2 */
  double *weights;
} mf_window;

/* The most samples in a window. */
int mf_window_room(const mf_geometry *g, int neighbors);
void mf_window_prepare(mf_context *context, mf_arena **arena, const mf_geometry *geometry,
                       mf_profile profile, int neighbors, mf_window *window);
/* Finds the samples and weights around the hole's centre, without those in the hole. Its radius may
 * be 0. */
void mf_window_open(mf_window *window, const mf_hole *around);

/* The weights as functions of the position. */
void mf_window_differentiate(const mf_window *window, mf_dual *weights);

#endif
