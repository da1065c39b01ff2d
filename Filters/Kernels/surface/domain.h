/* The members of mf_domain: the volume, plane, mesh or point-sampled surface on which a field is
 * searched. */
#ifndef MF_SURFACE_DOMAIN_H
#define MF_SURFACE_DOMAIN_H

#include "meshless/domain.h"

#include "field/cells/elements.h"
#include "surface/mesh/cells.h"
#include "surface/surface.h"

typedef enum { MF_IN_VOLUME, MF_IN_PLANE, MF_ON_MESH, MF_ON_CLOUD } mf_domain_form;

struct mf_domain {
  mf_domain_form form;
  double diagonal;
  int resolution;
  double stretch[3]; /* how much finer than cubes the cells of a volume or a plane are, by axis */

  mf_box box;                 /* a volume */
  mf_elements *elements;      /* its cells, or null */
  mf_vector corner, sides[2]; /* a plane's parallelogram */
  mf_surface *surface;        /* a point-sampled one */
  mf_cloud cloud;             /* the distinct points of a mesh */
  mf_cells triangles;
};

typedef struct {
  int64_t count;
  const double *points, *normals;
} mf_oriented_points;

/* The surface under these samples if they have normals, and else under the geometry's sites. Null
 * after a failure. */
mf_surface *mf_surface_under(mf_context *context, const mf_geometry *geometry,
                             mf_oriented_points samples);

const char *mf_domain_form_name(mf_domain_form form);

/* Fails unless samples that vary along `rank` axes span a domain of this kind. */
bool mf_check_span(mf_context *context, int rank, mf_domain_kind kind);
/* The form that the samples of one of a field's arrays have. Checks its arguments. */
bool mf_find_domain_form(mf_context *context, const mf_field *field, int array, mf_domain_kind kind,
                         mf_domain_form *form);

#endif
