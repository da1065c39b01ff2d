/* The part of space that a field's samples stand for, in which its contours are sought. */
#ifndef MESHLESS_DOMAIN_H
#define MESHLESS_DOMAIN_H

#include "meshless/field.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mf_domain_kind {
  MF_DOMAIN_AUTOMATIC = 0, /* by the local dimension of the samples */
  MF_DOMAIN_SURFACE = 1,   /* their plane, or the smooth surface under them */
  MF_DOMAIN_VOLUME = 2     /* their box */
} mf_domain_kind;

/* Immutable, and independent of what it was made from. */
typedef struct mf_domain mf_domain;

/* From the samples at which one of a field's arrays has values. */
MF_API mf_status mf_domain_create(mf_context *context, const mf_field *field, int array,
                                  mf_domain_kind kind, mf_domain **domain);

/* The same. If it is a point-sampled surface and `normals` is not null, it is made of these `count`
 * points with their normals, which keep nearby sheets apart. */
MF_API mf_status mf_domain_create_oriented(mf_context *context, const mf_field *field, int array,
                                           mf_domain_kind kind, int64_t count, const double *points,
                                           const double *normals, mf_domain **domain);
/* A surface of triangles, with three point numbers each. Coincident points are joined. */
MF_API mf_status mf_domain_create_mesh(mf_context *context, int64_t point_count,
                                       const double *points, int64_t triangle_count,
                                       const int64_t *triangles, mf_domain **domain);
MF_API void mf_domain_destroy(mf_domain *domain);

/* "Volume", "Plane", "Mesh" or "Point-Sampled Surface". */
MF_API const char *mf_domain_name(const mf_domain *domain);
/* The cells along the longest side that suit the samples of a volume or a plane; otherwise 0. */
MF_API int mf_domain_resolution(const mf_domain *domain);

#ifdef __cplusplus
}
#endif
#endif
