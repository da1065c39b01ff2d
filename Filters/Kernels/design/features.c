#include "design/features.h"

#include "base/containers/sets.h"

mf_persistence *mf_persistence_of(mf_context *context, const mf_complex *complex,
                                  const double *values) {
  mf_context inner;
  mf_persistence *p = NULL;
  if (mf_nest(context, context->span.from, context->span.to, &inner))
    mf_adopt(context, &inner,
             mf_persistence_compute(&inner, complex, &(mf_array){NULL, 1, values}, NULL, NULL, &p));
  return p;
}

mf_persistence *mf_persistence_at_vertices(mf_context *context, const mf_complex *complex,
                                           const double *values) {
  mf_complex plain = *complex;
  plain.given = complex->count;
  plain.vertices.site = mf_sets_create(context, complex->count); /* each its own */
  mf_persistence *p = plain.vertices.site ? mf_persistence_of(context, &plain, values) : NULL;
  if (p)
    p->complex = complex;
  free(plain.vertices.site);
  return p;
}

mf_critical_points *mf_features_of(mf_context *context, const mf_persistence *p, double threshold) {
  mf_context inner;
  mf_critical_points *points = NULL;
  if (p && mf_nest(context, context->span.to, context->span.to, &inner))
    mf_adopt(context, &inner,
             mf_critical_points_find(&inner, p, &(mf_topology_options){.threshold = threshold},
                                     &points));
  return points;
}
