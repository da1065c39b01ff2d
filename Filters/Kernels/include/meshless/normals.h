/* Oriented normals of a point-sampled surface, and projection onto its MLS surface. */
#ifndef MESHLESS_NORMALS_H
#define MESHLESS_NORMALS_H

#include "meshless/domain.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes a unit normal for each of `count` points in space: outward on each closed component, and
 * upward on an open one. `neighbors` is 3 to 1000, or 0 to follow the noise. `projected`, if not
 * null, gets the points moved onto the MLS surface. A point that is not finite stays as it is, with
 * a normal of 0 and a warning. */
MF_API mf_status mf_estimate_normals(mf_context *context, int64_t count, const double *points,
                                     int neighbors, double *normals, double *projected);

/* The same, and sets outliers[point] to 1 or 0 unless that is null. An outlier gets the normal of
 * the nearest other point, and is not moved. Points along an outline get normals in its plane, and
 * those in a volume the direction in which their density falls. A `kind` that is not automatic says
 * which they are. */
MF_API mf_status mf_estimate_normals_and_outliers(mf_context *context, int64_t count,
                                                  const double *points, mf_domain_kind kind,
                                                  int neighbors, double *normals, double *projected,
                                                  unsigned char *outliers);

#ifdef __cplusplus
}
#endif
#endif
