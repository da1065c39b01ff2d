/* A function of position whose level sets are wanted: a field's component, or a fitted surface. */
#ifndef MF_SURFACE_IMPLICIT_IMPLICIT_H
#define MF_SURFACE_IMPLICIT_IMPLICIT_H

#include "base/algebra/vector.h"
#include "base/memory.h"

enum { MF_IMPLICIT_BATCH = 2048 };

typedef struct {
  const void *self;
  void *(*prepare)(mf_context *context, const void *self, mf_arena **arena);
  /* At most MF_IMPLICIT_BATCH points, best near each other. `gradients` may be null. */
  void (*evaluate)(const void *self, void *scratch, int count, const mf_vector *points,
                   double *values, mf_vector *gradients);
} mf_implicit;

/* Any number of points, in parallel. */
bool mf_implicit_evaluate(mf_context *context, const mf_implicit *function, int64_t count,
                          const mf_vector *points, double *values, mf_vector *gradients);

#endif
