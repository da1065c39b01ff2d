/* A triangle mesh of the surface under a point cloud. */
#ifndef MESHLESS_SURFACE_RECONSTRUCTION_H
#define MESHLESS_SURFACE_RECONSTRUCTION_H

#include "meshless/domain.h"
#include "meshless/mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mf_surface_method {
  MF_SURFACE_ADAPTIVE_RBF = 0,
  MF_SURFACE_MLS = 1,
  MF_SURFACE_LOCAL_RBF = 2
} mf_surface_method;

/* An implicit function that is negative inside. Immutable. */
typedef struct mf_surface mf_surface;
typedef struct mf_surface_options mf_surface_options;

/* Returns null when memory is short. */
MF_API mf_surface_options *mf_surface_options_create(void);
MF_API void mf_surface_options_destroy(mf_surface_options *options);
MF_API void mf_surface_options_set_method(mf_surface_options *options, mf_surface_method method);
/* Adaptive RBF: T_SA, 2e-6 by default. More gives larger supports and a smoother surface. */
MF_API void mf_surface_options_set_sparsity(mf_surface_options *options, double sparsity);
/* Adaptive RBF: sigma_min, as a share of the box's diagonal. 0 follows the spacing and the noise.
 */
MF_API void mf_surface_options_set_minimum_support(mf_surface_options *options, double share);
/* Adaptive RBF: whether to add the ridge-regressed detail, as it does by default. */
MF_API void mf_surface_options_set_detail(mf_surface_options *options, int detail);

/* Automatic, the default, tells a surface from an outline in a plane and from points that fill a
 * volume. */
MF_API void mf_surface_options_set_domain(mf_surface_options *options, mf_domain_kind domain);
/* Whether to leave out points that lie on no surface, as it does by default, with a warning. */
MF_API void mf_surface_options_set_remove_outliers(mf_surface_options *options,
                                                   int remove_outliers);

/* `options`, `normals` and `confidences` may be null. Normals that are missing, zero or of mixed
 * sign are repaired, with a warning. A confidence runs from 0, which leaves the sample out, to 1.
 */
MF_API mf_status mf_surface_fit(mf_context *context, const mf_surface_options *options,
                                int64_t count, const double *points, const double *normals,
                                const double *confidences, mf_surface **surface);
MF_API void mf_surface_destroy(mf_surface *surface);

/* The estimated standard deviation of the samples from a smooth surface. */
MF_API double mf_surface_noise(const mf_surface *surface);
/* "Point-Sampled Surface", "Outline" or "Volume". */
MF_API const char *mf_surface_domain_name(const mf_surface *surface);
MF_API int64_t mf_surface_outlier_count(const mf_surface *surface);
/* 1 or 0 for each given point. It lives as long as the surface. */
MF_API const unsigned char *mf_surface_outliers(const mf_surface *surface);
/* The approximation centres of Adaptive RBF; 0 for the other methods. */
MF_API int64_t mf_surface_center_count(const mf_surface *surface);

/* Writes their positions, and the radii of their supports. */
MF_API void mf_surface_centers(const mf_surface *surface, double *points, double *radii);

/* The resolution that 0 stands for below: cells about as wide as the samples' spacing. */
MF_API int mf_surface_resolution(const mf_surface *surface);

/* `resolution` is the cells along the longest side, up to 2048. Holes are filled up to a radius of
 * `hole_size` sample spacings; 0 means 3. An outline gives polylines. */
MF_API mf_status mf_surface_polygonize(mf_context *context, const mf_surface *surface,
                                       int resolution, double hole_size, mf_mesh **mesh);

#ifdef __cplusplus
}
#endif
#endif
