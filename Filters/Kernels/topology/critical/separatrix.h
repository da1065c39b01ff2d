/* One line from a saddle to an extremum that is kept. */
#ifndef MF_TOPOLOGY_CRITICAL_SEPARATRIX_H
#define MF_TOPOLOGY_CRITICAL_SEPARATRIX_H

#include "topology/critical/flow_line.h"
#include "topology/critical/selection.h"

typedef struct {
  mf_separatrix ends;
  int32_t start; /* the saddle's neighbour, or -1 to leave along an eigenvector */
  int sign;      /* of that */
  mf_polyline points;
} mf_line;

/* Fills the points and the extremum. `flow` is mf_simplified_flow for the line's side. */
void mf_trace_separatrix(mf_context *context, const mf_selection *s, const int32_t *flow,
                         mf_walker *walker, mf_line *line);

#endif
