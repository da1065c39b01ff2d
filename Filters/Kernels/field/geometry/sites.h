/* The positions of a geometry's sites, and statistics of how they lie. */
#ifndef MF_FIELD_GEOMETRY_SITES_H
#define MF_FIELD_GEOMETRY_SITES_H

#include "base/algebra/vector.h"
#include "field/geometry/geometry.h"

/* In the frame. */
static inline void mf_site_coordinates(const mf_geometry *g, int64_t site, double u[3]) {
  for (int64_t a = 0, rest = site; a < 3; ++a) {
    u[a] = g->is_lattice ? (double)(rest % g->nodes[a]) : g->tree.x[a][site];
    rest /= g->is_lattice ? g->nodes[a] : 1;
  }
}

static inline mf_vector mf_site_position(const mf_geometry *g, const mf_placement *placement,
                                         int64_t site) {
  double u[3];
  mf_site_coordinates(g, site, u);
  return mf_place(placement, u);
}

/* The geometric mean of some sites' principal variances over their arithmetic mean: 1 for a ball,
 * and 0 for a line. */
double mf_roundness(const mf_geometry *geometry, const int32_t *sites, int count);

/* The dimension of the neighbourhood of a typical site: 1 along lines, 2 on surfaces. */
int mf_find_local_dimension(mf_context *context, const mf_geometry *geometry);

/* Sets the geometry's weights, its usual weight and its spacing. */
bool mf_weigh_sites(mf_context *context, const mf_positions *given, mf_geometry *geometry);

/* All sites in the caller's coordinates. The caller frees them. */
static inline mf_vector *mf_site_positions(mf_context *context, const mf_geometry *g) {
  const mf_placement placement = mf_placement_of(&g->frame);
  mf_vector *points = mf_allocate(context, g->sites, sizeof *points);
  for (int64_t i = 0; points && i < g->sites; ++i)
    points[i] = mf_site_position(g, &placement, i);
  return points;
}

/* True if the sites of a volume lie on a surface. */
bool mf_find_sheet(mf_context *context, const mf_geometry *geometry);

#endif
