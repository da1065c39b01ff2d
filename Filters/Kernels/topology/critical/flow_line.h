/* A line along the field's gradient. */
#ifndef MF_TOPOLOGY_CRITICAL_FLOW_LINE_H
#define MF_TOPOLOGY_CRITICAL_FLOW_LINE_H

#include "topology/critical/walker.h"

typedef struct {
  mf_vector x;
  double value;
  bool is_vertex;
} mf_line_point;

typedef MF_LIST(mf_line_point) mf_polyline;

/* For a walker at a saddle: a unit step along which the field rises, or falls, most. */
mf_vector mf_saddle_direction(const mf_walker *w, int side);

/* Moves the walker up or down the gradient until that vanishes or the domain ends, and appends the
 * points on its way. The first step goes along `away`, unless that is 0. */
void mf_follow_gradient(mf_context *context, mf_walker *w, int side, mf_vector away,
                        mf_polyline *line);

#endif
