/* The metric in which the sites around one look evenly spread, as the nodes of a stretched or
 * curved grid do in the grid's own steps. */
#ifndef MF_FIELD_SAMPLING_LOCAL_METRIC_H
#define MF_FIELD_SAMPLING_LOCAL_METRIC_H

#include "field/geometry/geometry.h"
#include "search/metric_search.h"

typedef struct {
  mf_matrix map;     /* keeps volumes; the identity unless the sites are stretched */
  bool is_stretched; /* by at least mf_tuning.least_stretch */
  double longest;    /* of the steps to the next site in each direction */
  bool is_complete;  /* no search has missed sites of other ranks */
} mf_local_metric;

/* A step is the offset to the nearest site in one direction. One that is longer than `limit`, and
 * than a few neighbour radii, leaves the grid and is ignored. */
mf_local_metric mf_local_metric_at(const mf_geometry *geometry, int32_t site, double limit,
                                   mf_metric_search *search);

#endif
