/* The topology of a function at the vertices of a complex, within another call. */
#ifndef MF_DESIGN_FEATURES_H
#define MF_DESIGN_FEATURES_H

#include "topology/critical/selection.h"

/* Of values at the complex's given points, or at its vertices. */
mf_persistence *mf_persistence_of(mf_context *context, const mf_complex *complex,
                                  const double *values);
mf_persistence *mf_persistence_at_vertices(mf_context *context, const mf_complex *complex,
                                           const double *values);
/* The critical vertices above a threshold, without separatrices. Null for a null persistence. */
mf_critical_points *mf_features_of(mf_context *context, const mf_persistence *p, double threshold);

#endif
