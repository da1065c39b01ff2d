/* The inside of a Laplacian. It works on the sites of a cloud, in that one's coordinates. */
#ifndef MF_SURFACE_LAPLACIAN_LAPLACIAN_H
#define MF_SURFACE_LAPLACIAN_LAPLACIAN_H

#include "meshless/laplacian.h"

#include "base/algebra/sparse.h"
#include "surface/mesh/cells.h"

typedef struct {
  double opposite[3]; /* to each corner */
} mf_sides;

struct mf_laplacian {
  int64_t given, skipped;
  mf_cloud cloud;
  int32_t *nearest; /* for each given point: its site, the nearest one, or -1 */

  /* A cloud has each triangle once from each corner that finds it, and so about three times. */
  bool is_cloud, has_given_normals;
  mf_cells triangles;
  mf_sides *sides;

  mf_sparse stiffness, mass;
  double *areas; /* the row sums of the mass */
  int32_t component_count, *components;
  int32_t largest; /* the component with the most area */
};

static inline int32_t mf_size_of(const mf_laplacian *l) { return l->cloud.tree.count; }

/* True for sites of a cloud on two sheets that pass each other. */
bool mf_are_stacked(const mf_cloud *cloud, int32_t a, int32_t b);

/* Sets the triangles and their sides, from a cloud that is not linked yet. `normals`, of the given
 * points, may be null. */
bool mf_find_local_triangles(mf_context *context, const mf_vector *normals, mf_laplacian *l);
/* Lists the links of Gaussian or diffusion weights. Replaces the areas by others of the same sum.
 */
bool mf_link_by_distance(mf_context *context, bool corrects_density, mf_laplacian *l,
                         mf_links *links);

/* The sites of some given points, which must be on the surface. `role` names them in messages. */
int32_t *mf_sites_of_points(mf_context *context, const mf_laplacian *l, const char *role,
                            int64_t count, const int64_t *points);

/* The mean, at each site, of the given points' finite values; NaN where there is none. The values
 * are `stride` apart. */
double *mf_gather_sites(mf_context *context, const mf_laplacian *l, const double *values,
                        int64_t stride);

/* Writes `scale` times the sites' values to the given points. */
static inline void mf_scatter_to_points(const mf_laplacian *l, const double *values, double scale,
                                        double *result) {
  for (int64_t i = 0; i < l->given; ++i)
    result[i] = l->nearest[i] < 0 ? 0 : scale * values[l->nearest[i]];
}

/* Replaces the values that are NaN by those that make A f = 0 there. A component without any other
 * value gets the mean of all. Returns the sites in such components, or -1 after a failure. */
int64_t mf_fill_harmonically(mf_context *context, const mf_laplacian *l, const mf_sparse *a,
                             double *values);

/* From the nearest of some sites; infinite where none can be reached. */
double *mf_geodesic_distances(mf_context *context, const mf_laplacian *l, int64_t count,
                              const int32_t *sources);

#endif
