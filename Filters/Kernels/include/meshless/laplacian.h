/* The Laplace-Beltrami operator of a mesh or a point-sampled surface, with a free border. */
#ifndef MESHLESS_LAPLACIAN_H
#define MESHLESS_LAPLACIAN_H

#include "meshless/context.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mf_laplacian_weights {
  MF_WEIGHTS_COTANGENT = 0, /* of a mesh's triangles, or of a cloud's local Delaunay triangles */
  MF_WEIGHTS_GAUSSIAN = 1,  /* of the nearest points, whatever the triangles */
  MF_WEIGHTS_DIFFUSION = 2  /* the same, corrected for the density */
} mf_laplacian_weights;

typedef struct mf_laplacian_options mf_laplacian_options;

/* Returns null when memory is short. */
MF_API mf_laplacian_options *mf_laplacian_options_create(void);
MF_API void mf_laplacian_options_destroy(mf_laplacian_options *options);
MF_API void mf_laplacian_options_set_weights(mf_laplacian_options *options,
                                             mf_laplacian_weights weights);
/* Cotangent weights: nonzero takes the finite elements' mass matrix instead of its row sums. */
MF_API void mf_laplacian_options_set_consistent(mf_laplacian_options *options, int consistent);

/* A cloud's normals, one for each point, which keep nearby sheets apart. Their signs do not matter.
 * Null, the default, and those that are 0 are estimated. They must live as long as the options are
 * used. */
MF_API void mf_laplacian_options_set_normals(mf_laplacian_options *options, const double *normals);

/* Immutable, and independent of what it was made from. */
typedef struct mf_laplacian mf_laplacian;

/* With no triangles the points are a cloud. Coincident points are joined. A point that belongs to
 * no triangle has no mass, and in results takes the value of the nearest one that does; one that
 * is not finite takes 0. `options` may be null. */
MF_API mf_status mf_laplacian_create(mf_context *context, const mf_laplacian_options *options,
                                     int64_t point_count, const double *points,
                                     int64_t triangle_count, const int64_t *triangles,
                                     mf_laplacian **laplacian);
MF_API void mf_laplacian_destroy(mf_laplacian *laplacian);

/* The distinct points on the surface, which is also the number of its eigenfunctions. */
MF_API int64_t mf_laplacian_size(const mf_laplacian *laplacian);
MF_API int64_t mf_laplacian_component_count(const mf_laplacian *laplacian);
/* The given points that are not on the surface. */
MF_API int64_t mf_laplacian_skipped_count(const mf_laplacian *laplacian);
/* Writes the area that each given point stands for. Coincident points share theirs. */
MF_API void mf_laplacian_masses(const mf_laplacian *laplacian, double *masses);

#ifdef __cplusplus
}
#endif
#endif
