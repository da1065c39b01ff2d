/* Queries about a few sites or positions. Every rank gets the same answers, without fetching a
 * halo. All calls are collective. */
#ifndef MF_FIELD_SAMPLING_PROBES_H
#define MF_FIELD_SAMPLING_PROBES_H

#include "base/algebra/vector.h"
#include "field/geometry/geometry.h"

/* All members are doubles, so that ranks can add up arrays of these. */
typedef struct {
  mf_vector position;
  double site;
  double distance;  /* from the position to the site */
  double radius;    /* the site's neighbour radius, capped if it is remote */
  double is_remote; /* 1 if it was capped: see footprint.h */
} mf_site_probe;

/* Number i of `count` sites that are spread evenly over all. */
static inline int32_t mf_spread_site(const mf_geometry *g, int64_t i, int64_t count) {
  return (int32_t)((2 * i + 1) * g->sites / (2 * count));
}

/* From each probe's site, fills in the rest. */
bool mf_locate_sites(mf_context *context, const mf_geometry *geometry, int count,
                     mf_site_probe *probes);

/* From each probe's position, fills in the rest for the nearest site. */
bool mf_find_nearest_sites(mf_context *context, const mf_geometry *geometry, int count,
                           mf_site_probe *probes);

#endif
