/* Where longitudes and latitudes are put to be fitted, so that there is no seam and no pole. A
 * region goes onto a plane by the stereographic projection about its middle, which keeps angles,
 * and z stays as it is. Samples all over the globe go onto a sphere, whose radius grows with z.
 * Lengths there are degrees of arc. */
#ifndef MF_FIELD_FRAMES_GLOBE_H
#define MF_FIELD_FRAMES_GLOBE_H

#include "base/algebra/vector.h"
#include "base/context.h"
#include "search/box.h"

#include <stdint.h>

typedef struct {
  bool is_whole;
  mf_vector axes[3]; /* east, north and up in the middle of a region */
  double growth;     /* of the logarithm of the sphere's radius, with z */
  mf_box box;        /* of the samples, as they were given */
} mf_globe;

/* From the finite ones of `count` places. `stretch` is how much more z counts than it would. */
bool mf_fit_globe(mf_context *context, int64_t count, const mf_vector *places, double stretch,
                  mf_globe *globe);

/* Where a longitude, latitude and z are fitted. A null globe leaves them as they are. */
mf_vector mf_embed(const mf_globe *globe, mf_vector place);
/* The way back, to longitudes in the samples' own convention. */
mf_vector mf_place_of(const mf_globe *globe, mf_vector x);

/* Turns derivatives by the embedded position into those by the place. The Hessian may be null. */
void mf_pull_back(const mf_globe *globe, mf_vector place, mf_vector *gradient,
                  mf_vector hessian[3]);

/* The places that a map has to cover: the samples' box, or the globe if they span half of it. */
mf_box mf_map_box(const mf_globe *globe);

#endif
