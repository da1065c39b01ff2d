/* From a function on a surface to a field in the space around it. */
#ifndef MESHLESS_SPECTRAL_EXTENSION_H
#define MESHLESS_SPECTRAL_EXTENSION_H

#include "meshless/eigenfunctions.h"
#include "meshless/field.h"
#include "meshless/mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Arrays here have values at the given points of the Laplacian. Those that are not finite are
 * first filled in harmonically, with a warning. */

/* Writes the array's part along the spectrum's functions, in the same layout. `kept`, which may be
 * null, gets the share of its variance that lies there. */
MF_API mf_status mf_spectrum_project(mf_context *context, const mf_spectrum *spectrum,
                                     const mf_array *array, double *projected, double *kept);

/* Both extensions give a field of one array that meets the values, and is linear in them. */

/* Patane and Spagnuolo's: RBF interpolation. What `options` leaves automatic is not chosen by the
 * values, but is the Linear kernel, the kernel's least degree, and a shape of 1. */
MF_API mf_status mf_extend_locally(mf_context *context, const mf_laplacian *laplacian,
                                   const mf_array *array, const mf_options *options,
                                   mf_field **field);
/* Solves Laplace's equation on both sides of the surface, on a grid with `resolution` cells along
 * its longest side. 0 is automatic. */
MF_API mf_status mf_extend_harmonically(mf_context *context, const mf_laplacian *laplacian,
                                        const mf_array *array, int resolution, mf_field **field);

/* What a surface encloses: that of a cloud is its reconstruction. Immutable, and independent of the
 * Laplacian. */
typedef struct mf_solid mf_solid;

MF_API mf_status mf_solid_create(mf_context *context, const mf_laplacian *laplacian,
                                 mf_solid **solid);
MF_API void mf_solid_destroy(mf_solid *solid);
/* A surface with a border has nothing inside. */
MF_API int mf_solid_is_closed(const mf_solid *solid);
/* Write 1 for each point inside, and 0 for the others. */
MF_API mf_status mf_solid_mark(mf_context *context, const mf_solid *solid, int64_t count,
                               const double *points, unsigned char *inside);
MF_API mf_status mf_solid_mark_grid(mf_context *context, const mf_solid *solid, const mf_grid *grid,
                                    unsigned char *inside);

/* The triangles of a closed solid. They and their normals may face either way. */
MF_API mf_status mf_solid_surface(mf_context *context, const mf_solid *solid, mf_mesh **mesh);
/* As mf_mesh_distances from those, and negative inside. */
MF_API mf_status mf_solid_distances(mf_context *context, const mf_solid *solid, int64_t count,
                                    const double *points, double *distances);

#ifdef __cplusplus
}
#endif
#endif
