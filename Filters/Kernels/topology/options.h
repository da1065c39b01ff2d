/* The members of mf_topology_options. */
#ifndef MF_TOPOLOGY_OPTIONS_H
#define MF_TOPOLOGY_OPTIONS_H

#include "meshless/critical_points.h"

#include "base/context.h"

struct mf_topology_options {
  int array, component, resolution, extrapolate, smooth, separatrix_limit;
  /* These are 0 if every point is listed. */
  unsigned hidden_types;
  int hides_boundary;
  double threshold;
  mf_value_scale value_scale;
};

/* The options, or the defaults for null. Null if they are impossible, or name an array or a
 * component that the field, if there is one, lacks. */
const mf_topology_options *mf_topology_options_check(mf_context *context,
                                                     const mf_topology_options *options,
                                                     const mf_field *field);

#endif
