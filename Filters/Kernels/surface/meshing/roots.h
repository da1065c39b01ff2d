/* Finds where a function meets a level on each of many segments. */
#ifndef MF_SURFACE_MESHING_ROOTS_H
#define MF_SURFACE_MESHING_ROOTS_H

#include "surface/implicit/implicit.h"

/* The values at the ends lie on different sides of the level; one equal to it counts as above. */
typedef struct {
  mf_vector ends[2];
  double values[2];
} mf_bracket;

typedef struct {
  const mf_implicit *function;
  double level, tolerance;
  atomic_llong *jumps; /* counts the roots at which the function jumps over the level */
} mf_level;

/* `bracket(source, i)` gives the i-th segment. `normals`, if not null, gets the unit gradients. */
bool mf_find_roots(mf_context *context, const mf_level *level, int64_t count,
                   mf_bracket (*bracket)(const void *source, int64_t i), const void *source,
                   mf_vector *roots, mf_vector *normals);

#endif
