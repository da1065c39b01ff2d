#ifndef MF_SURFACE_DOMAIN_H
#define MF_SURFACE_DOMAIN_H

#include "meshless/domain.h"

#include "surface/cloud.h"

typedef enum { MF_IN_VOLUME, MF_IN_PLANE, MF_ON_MESH, MF_ON_CLOUD } mf_domain_form;

struct mf_domain {
  mf_domain_form form;
  double diagonal;
  int resolution;

  mf_box box;                 /* a volume */
  mf_vector corner, sides[2]; /* a plane's parallelogram */
  mf_cloud cloud;             /* a point-sampled surface, or the distinct points of a mesh */
  int64_t triangle_count;
  int32_t (*triangles)[3]; /* of the cloud's sites */
};

#endif
