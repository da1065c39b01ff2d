#include "surface/cloud/cloud.h"

#include "base/parallel.h"
#include "search/balls.h"
#include "search/radii/radii.h"
#include "surface/cloud/noise.h"

/* Along a curve, neighbours are further apart than their number says. This share of the area leaves
 * a spacing of about 1.2 steps, so that the least support holds six sites. */
static const double OUTLINE_SHARE = 0.2;
enum { OUTLINE_LINKS = 12 };

void mf_cloud_free(mf_cloud *cloud) {
  mf_tree_free(&cloud->tree);
  free(cloud->site);
  free(cloud->normals);
  free(cloud->links);
  free(cloud->areas);
  *cloud = (mf_cloud){0};
}

bool mf_cloud_create(mf_context *context, int64_t count, const mf_vector *points,
                     const double *weights, mf_cloud *cloud) {
  *cloud = (mf_cloud){0};
  if (!mf_require(context, count > 0 && points, MF_INVALID_DATA, "There are no points.") ||
      !mf_require(context, count <= MF_TREE_MAX_POINTS / MF_LINKS, MF_TOO_LARGE,
                  "There are %lld points, and the limit is %d. Thin them out.", (long long)count,
                  MF_TREE_MAX_POINTS / MF_LINKS))
    return false;
  mf_tree *tree = &cloud->tree;
  cloud->site = mf_allocate(context, count, sizeof(int32_t));
  if (!mf_tree_allocate(context, tree, (int32_t)count) || !cloud->site)
    return false;
  mf_box box = mf_box_empty();
  tree->count = 0;
  for (int32_t i = 0; i < count; ++i) {
    cloud->site[i] = -1;
    if (mf_norm(points[i]) < 1e150 && (!weights || weights[i] > 0)) {
      tree->source[tree->count++] = i;
      mf_box_add(&box, MF_TRIPLE(points[i]));
    }
  }
  if (tree->count == 0)
    return mf_fail(context, MF_INVALID_DATA, "No point has finite coordinates%s. Check the input.",
                   weights ? " and a confidence above 0" : "");
  cloud->origin = mf_vector_of(box.lo);
  cloud->size = mf_box_diagonal2(&box) > 0 ? sqrt(mf_box_diagonal2(&box)) : 1;
  for (int32_t i = 0; i < tree->count; ++i) {
    const mf_vector u = mf_cloud_from_world(cloud, points[tree->source[i]]);
    tree->x[0][i] = u.x, tree->x[1][i] = u.y, tree->x[2][i] = u.z;
  }
  return mf_tree_build_merged(context, tree, cloud->site);
}

mf_vector mf_cloud_plane(const mf_cloud *cloud, double variances[3]) {
  mf_moments moments = {0};
  for (int64_t site = 0; site < cloud->tree.count; site += 1 + cloud->tree.count / 20000)
    mf_moments_add(&moments, 1, mf_site(cloud, (int32_t)site));
  const mf_vector normal = mf_moments_normal(&moments, variances);
  return mf_times(mf_faces_down(normal) ? -1 : 1, normal);
}

mf_vector mf_fitted_normal(const mf_cloud *cloud, mf_moments moments, double variances[3]) {
  if (mf_is_outline(cloud)) { /* as if it were drawn out across its plane */
    const mf_vector far = mf_times(sqrt(moments.xx + moments.yy + moments.zz), cloud->plane),
                    sum = moments.sum;
    mf_moments_add(&moments, 1, far);
    moments.weight -= 1, moments.sum = sum;
  }
  return mf_moments_normal(&moments, variances);
}

bool mf_is_near_sites(const mf_cloud *cloud, double spacings, mf_vector centre, double radius) {
  return mf_find_balls_holding(
             &cloud->tree,
             (mf_balls){.factor = spacings / MF_SPACINGS_PER_RADIUS, .distance = radius},
             MF_TRIPLE(centre), 0, 1, &(int32_t){0}) > 0;
}

mf_vector *mf_cloud_positions(mf_context *context, const mf_cloud *cloud) {
  mf_vector *points = mf_allocate(context, cloud->tree.count, sizeof *points);
  for (int32_t site = 0; points && site < cloud->tree.count; ++site)
    points[site] = mf_cloud_to_world(cloud, mf_site(cloud, site));
  return points;
}

mf_finder *mf_finder_create(mf_context *context, mf_arena **arena, const mf_cloud *cloud,
                            int most) {
  mf_finder *finder = mf_arena_take(context, arena, 1, sizeof *finder);
  if (finder)
    *finder = (mf_finder){cloud, context->isa, mf_hits_create(context, arena, most), 0};
  return finder;
}

int mf_find_around(mf_finder *finder, mf_vector position, int wanted) {
  const mf_query query = mf_query_off_ties(MF_TRIPLE(position), wanted, 1.4 * finder->farthest2);
  finder->farthest2 =
      MF_DISPATCH(finder->isa, mf_find_nearest)(&finder->cloud->tree, &query, &finder->hits);
  int nearest = 0;
  for (int i = 1; i < finder->hits.count; ++i)
    nearest = finder->hits.distance2[i] < finder->hits.distance2[nearest] ? i : nearest;
  return nearest;
}

int32_t mf_walk_towards(const mf_cloud *cloud, int32_t start, mf_vector position, bool *is_sure) {
  const double x[3] = {position.x, position.y, position.z};
  double least = mf_tree_distance2(&cloud->tree, start, x);
  for (int32_t site = start, best = start;; site = best) {
    const int32_t *links = mf_links_of(cloud, site);
    for (int k = 0; k < cloud->link_count; ++k) {
      const double distance2 = mf_tree_distance2(&cloud->tree, links[k], x);
      best = distance2 < least ? links[k] : best, least = mf_lesser(distance2, least);
    }
    if (best == site) {
      *is_sure = 4 * least < mf_tree_distance2(&cloud->tree, links[cloud->link_count - 1],
                                               MF_TRIPLE(mf_site(cloud, site)));
      return site;
    }
  }
}

bool mf_is_surrounded(const mf_finder *finder, mf_vector position, mf_vector normal) {
  /* Grows the narrowest wedge that holds the hits, until it opens past a half plane. */
  mf_vector left = {0}, right = {0};
  for (int i = 0; i < finder->hits.count; ++i) {
    const mf_vector d = mf_minus(mf_site(finder->cloud, finder->hits.index[i]), position);
    const bool past_left = mf_inner(normal, mf_cross(left, d)) > 0;
    const bool past_right = mf_inner(normal, mf_cross(d, right)) > 0;
    if (past_left && past_right)
      return true;
    left = i == 0 || past_left ? d : left;
    right = i == 0 || past_right ? d : right;
  }
  return false;
}

typedef struct {
  const mf_cloud *cloud;
  const mf_vector *points;
  int64_t *sites;
} locating;

static void *prepare_locating(mf_context *context, const void *job, mf_arena **arena) {
  return mf_finder_create(context, arena, ((const locating *)job)->cloud, 1);
}

static void locate_range(mf_context *context, void *job, void *scratch, int64_t begin,
                         int64_t end) {
  (void)context;
  const locating *l = job;
  mf_finder *finder = scratch;
  for (int64_t i = begin; i < end; ++i)
    l->sites[i] = finder->hits.index[mf_find_around(finder, l->points[i], 1)];
}

int64_t *mf_nearest_sites(mf_context *context, const mf_cloud *cloud, int64_t count,
                          const mf_vector *points) {
  locating l = {cloud, points, mf_allocate(context, count, sizeof(int64_t))};
  if (mf_parallel_for(context, (mf_loop){count, 2048, &l, prepare_locating, locate_range}))
    return l.sites;
  free(l.sites);
  return NULL;
}

int32_t *mf_sites_or_nearest(mf_context *context, const mf_cloud *cloud, int64_t count,
                             const mf_vector *points) {
  mf_arena *arena = NULL;
  mf_finder *finder = mf_finder_create(context, &arena, cloud, 1);
  int32_t *sites = mf_duplicate(context, cloud->site, count, sizeof *sites);
  for (int64_t i = 0; i < count && !mf_failed(context); ++i)
    if (sites[i] < 0 && mf_norm(points[i]) < 1e150)
      sites[i] =
          finder->hits.index[mf_find_around(finder, mf_cloud_from_world(cloud, points[i]), 1)];
  mf_arena_free(arena);
  return sites;
}

static void *prepare(mf_context *context, const void *cloud, mf_arena **arena) {
  return mf_finder_create(context, arena, cloud, MF_LINKS + 1);
}

static void link_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const mf_cloud *cloud = job;
  mf_finder *finder = scratch;
  const mf_hits *hits = &finder->hits;
  for (int32_t i = (int32_t)begin; i < end; ++i) {
    mf_find_around(finder, mf_site(cloud, i), cloud->link_count + 1);
    int32_t sorted[MF_LINKS + 1] = {0}, *links = cloud->links + (int64_t)i * cloud->link_count;
    double sum = 0;
    for (int j = 0; j < hits->count; ++j) {
      int rank = 0;
      for (int k = 0; k < hits->count; ++k)
        rank += (hits->distance2[k] < hits->distance2[j]) |
                ((hits->distance2[k] == hits->distance2[j]) & (k < j));
      sorted[rank] = hits->index[j];
      sum += hits->distance2[j];
    }
    for (int j = 0, kept = 0; kept < cloud->link_count; ++j)
      if (sorted[j] != i)
        links[kept++] = sorted[j];
    /* The j-th neighbour of evenly spread samples lies at pi r^2 = j area. */
    cloud->areas[i] = (mf_is_outline(cloud) ? OUTLINE_SHARE : 1) * 2 * M_PI * sum /
                      (cloud->link_count * (cloud->link_count + 1));
  }
}

bool mf_cloud_link(mf_context *context, mf_cloud *cloud) {
  const int32_t count = cloud->tree.count;
  if (count < 3)
    return mf_fail(context, MF_INVALID_DATA,
                   "A surface needs at least 3 distinct points, and there are %d.", count);
  free(cloud->links), free(cloud->areas), free(cloud->normals), free(cloud->tree.neighbor_radius);
  const int wanted = mf_is_outline(cloud) ? OUTLINE_LINKS : MF_LINKS;
  cloud->link_count = count > wanted ? wanted : count - 1;
  cloud->links = mf_allocate(context, count, sizeof(int32_t) * (size_t)cloud->link_count);
  cloud->areas = mf_allocate(context, count, sizeof(double));
  cloud->normals = mf_allocate_zeroed(context, count, sizeof(mf_vector));
  cloud->tree.neighbor_radius = mf_allocate(context, count, sizeof(double));
  if (!mf_parallel_for(context, (mf_loop){count, 1024, cloud, prepare, link_range}))
    return false;
  for (int32_t i = 0; i < count; ++i)
    cloud->tree.neighbor_radius[i] = MF_SPACINGS_PER_RADIUS * sqrt(cloud->areas[i]);
  mf_update_max_radius(&cloud->tree, cloud->tree.nodes);
  return mf_measure_noise(context, cloud);
}
