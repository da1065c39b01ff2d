/* Distinct samples of a surface, moved and scaled so that their box has a diagonal of 1. */
#ifndef MF_SURFACE_CLOUD_CLOUD_H
#define MF_SURFACE_CLOUD_CLOUD_H

#include "base/algebra/moments.h"
#include "search/neighbors.h"

enum { MF_LINKS = 16 };

/* The neighbour radius of evenly spread samples of a surface, in spacings: pi r^2 = 12. */
#define MF_SPACINGS_PER_RADIUS 1.954

typedef struct {
  mf_vector origin;
  double size;
  mf_tree tree;
  int32_t *site; /* for each given point, or -1 */
  mf_vector *normals;
  mf_vector plane; /* the normal of the plane in which the sites trace an outline; else 0 */

  /* Set by mf_cloud_link. */
  int link_count;
  int32_t *links; /* [site][link_count]: the nearest others, the nearest first */
  double *areas;  /* that each site stands for */
  /* The median distance between neighbours, estimated from the neighbour radii. */
  double spacing;
  double noise; /* the typical distance of a sample from the surface, in spacings */
} mf_cloud;

/* Leaves out points that are not finite, and those with a weight of 0 if there are weights. */
bool mf_cloud_create(mf_context *context, int64_t count, const mf_vector *points,
                     const double *weights, mf_cloud *cloud);
/* Finds neighbours, spacing and noise. Fails unless the samples span a surface. */
bool mf_cloud_link(mf_context *context, mf_cloud *cloud);
void mf_cloud_free(mf_cloud *cloud);
/* The sites in the caller's coordinates, to be freed. */
mf_vector *mf_cloud_positions(mf_context *context, const mf_cloud *cloud);

static inline bool mf_is_outline(const mf_cloud *cloud) {
  return mf_inner(cloud->plane, cloud->plane) > 0;
}

/* True if a normal points below the horizon. "Up" is tilted slightly, so that an upright wall does
 * not tie. */
static inline bool mf_faces_down(mf_vector normal) {
  return mf_inner(normal, (mf_vector){1.3e-4, 1.1e-2, 1}) < 0;
}

/* The normal of the plane that best fits all sites, and their variances, the least first. */
mf_vector mf_cloud_plane(const mf_cloud *cloud, double variances[3]);
/* The same for the moments of some sites. That of an outline lies in its plane. */
mf_vector mf_fitted_normal(const mf_cloud *cloud, mf_moments moments, double variances[3]);

/* True if a ball comes within so many of some site's spacings of it. */
bool mf_is_near_sites(const mf_cloud *cloud, double spacings, mf_vector centre, double radius);
/* The nearest to each point in the cloud's coordinates, to be freed. */
int64_t *mf_nearest_sites(mf_context *context, const mf_cloud *cloud, int64_t count,
                          const mf_vector *points);
/* For each of the points that the cloud was made from: its site, or else the nearest, or -1 if it
 * is not finite. To be freed. */
int32_t *mf_sites_or_nearest(mf_context *context, const mf_cloud *cloud, int64_t count,
                             const mf_vector *points);

static inline mf_vector mf_site(const mf_cloud *cloud, int32_t i) {
  return (mf_vector){cloud->tree.x[0][i], cloud->tree.x[1][i], cloud->tree.x[2][i]};
}

static inline mf_vector mf_cloud_to_world(const mf_cloud *cloud, mf_vector u) {
  return mf_along(cloud->origin, cloud->size, u);
}

static inline mf_vector mf_cloud_from_world(const mf_cloud *cloud, mf_vector x) {
  return mf_times(1 / cloud->size, mf_minus(x, cloud->origin));
}

static inline const int32_t *mf_links_of(const mf_cloud *cloud, int32_t i) {
  return cloud->links + (int64_t)i * cloud->link_count;
}

/* The distance to a site's nearest neighbour, over that to the sixth: about 0.5 among random
 * points. */
static inline double mf_evenness_at(const mf_cloud *cloud, int32_t i) {
  const int32_t *links = mf_links_of(cloud, i), sixth = links[cloud->link_count > 5 ? 5 : 0];
  return mf_distance(mf_site(cloud, i), mf_site(cloud, links[0])) /
         mf_distance(mf_site(cloud, i), mf_site(cloud, sixth));
}

/* A site's spacing, but not far above that of its neighbours: an outlier stands for no surface. */
static inline double mf_trusted_spacing(const mf_cloud *cloud, int32_t i) {
  return sqrt(
      mf_lesser(cloud->areas[i], 4 * cloud->areas[mf_links_of(cloud, i)[cloud->link_count / 2]]));
}

static inline double mf_spacings_from(const mf_cloud *cloud, int32_t site, mf_vector position) {
  return mf_distance(position, mf_site(cloud, site)) / mf_trusted_spacing(cloud, site);
}

/* A run of searches at nearby positions, by one thread. */
typedef struct {
  const mf_cloud *cloud;
  mf_isa isa;
  mf_hits hits;
  double farthest2;
} mf_finder;

mf_finder *mf_finder_create(mf_context *context, mf_arena **arena, const mf_cloud *cloud, int most);

/* Fills finder->hits with the `wanted` nearest sites, and returns the place of the nearest there.
 */
int mf_find_around(mf_finder *finder, mf_vector position, int wanted);

/* The site at which a walk along the links gets no nearer to a position. It is the nearest of all
 * if *is_sure, which needs the position to be well within the links' radius. */
int32_t mf_walk_towards(const mf_cloud *cloud, int32_t start, mf_vector position, bool *is_sure);

/* True if the hits lie on all sides of a position, seen along a normal: it is not past a border. */
bool mf_is_surrounded(const mf_finder *finder, mf_vector position, mf_vector normal);

#endif
