/* Questions about a few sites or positions, to which every rank gets the same answer without
 * fetching any sites. All calls are collective. */
#ifndef MF_FIELD_GEOMETRY_PROBES_H
#define MF_FIELD_GEOMETRY_PROBES_H

#include "base/vector.h"
#include "field/geometry/geometry.h"

/* All members are doubles, so that ranks can add up arrays of these. */
typedef struct {
  mf_vector position;
  double site;
  double distance;  /* from the position to the site */
  double radius;    /* the site's neighbour radius, as mf_geometry.radii has it */
  double is_remote; /* 1 if that is less than its own: see footprint.h */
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
