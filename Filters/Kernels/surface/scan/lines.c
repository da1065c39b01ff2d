/* Sites along lines: those of a profile scanner, slices, and outlines in one plane. */
#include "base/containers/quantile.h"
#include "base/parallel.h"
#include "base/ties.h"
#include "surface/cloud/ball.h"
#include "surface/cloud/noise.h"
#include "surface/scan/scan.h"

/* A site is on another line if it is more than this many steps away, in a direction whose cosine
 * with the line is below the second. */
static const double BEYOND_STEP = 1.37, ACROSS = MF_OFF_TIES_BY(0.5, 0.0137);

/* So many neighbours reach the next line if it is up to 20 steps away. */
enum { ALONG = 4, SEARCHED = 48 };
/* The roundness below which neighbours lie along a line, and the share of such sites in a line
 * scan. */
static const double THIN = MF_OFF_TIES(0.1), USUAL_SHARE = 0.5;
/* The least distance that is left between the sites of a line, in gaps. */
static const double LEAST_STEP = MF_OFF_TIES(0.37);

static double share_on_lines(mf_context *context, const mf_cloud *cloud, int neighbors,
                             double roundest) {
  mf_neighborhood found[MF_PROBED_SITES] = {0};
  int thin = 0;
  mf_probe_neighborhoods(context, cloud, neighbors, found);
  for (int i = 0; i < mf_probe_count(cloud); ++i)
    thin += found[i].roundness < roundest;
  return (double)thin / mf_probe_count(cloud);
}

typedef struct {
  double
      gap; /* to the nearest site on another line; 0 if there is none, or the site is on no line */
  bool is_enclosed; /* there are such sites on opposite sides */
} beside;

static beside look_beside(mf_finder *finder, int32_t site) {
  const mf_cloud *cloud = finder->cloud;
  const mf_vector centre = mf_site(cloud, site);
  const int32_t *links = mf_links_of(cloud, site);
  mf_vector line = {0}, first = {0};
  for (int k = ALONG - 1; k >= 0; --k) {
    const mf_vector d = mf_minus(mf_site(cloud, links[k]), centre);
    line = mf_along(line, mf_inner(line, d) < 0 ? -1 : 1, d);
  }
  line = mf_unit(line);
  const double step = mf_distance(mf_site(cloud, links[1]), centre);
  mf_find_around(finder, centre, SEARCHED);
  beside found = {0};
  for (int pass = 0; pass < 2; ++pass)
    for (int k = 0; k < finder->hits.count; ++k) {
      const mf_vector d = mf_minus(mf_site(cloud, finder->hits.index[k]), centre);
      const double distance = mf_norm(d);
      if (distance < BEYOND_STEP * step || fabs(mf_inner(d, line)) > ACROSS * distance)
        continue;
      if (pass == 0 && (found.gap == 0 || distance < found.gap))
        found.gap = distance, first = d;
      found.is_enclosed |= pass == 1 && mf_inner(d, first) < 0 && distance < 1.53 * found.gap;
    }
  return found;
}

bool mf_traces_outline(mf_context *context, const mf_cloud *cloud) {
  double variances[3];
  mf_cloud_plane(cloud, variances);
  if (cloud->tree.count <= 2 * ALONG ||
      sqrt(variances[0]) > 0.1 * fmin(cloud->spacing, 0.1 * sqrt(variances[1])))
    return false;
  /* A noisy line is thin only from further away. */
  bool is_thin = false;
  for (int neighbors = ALONG; !is_thin && neighbors < cloud->tree.count / 2 && neighbors <= 256;
       neighbors *= 4)
    is_thin = share_on_lines(context, cloud, neighbors, 2 * THIN) > 0.7;
  mf_arena *arena = NULL;
  mf_finder *finder = is_thin ? mf_finder_create(context, &arena, cloud, SEARCHED) : NULL;
  int enclosed = 0;
  const bool is_clean = finder && share_on_lines(context, cloud, ALONG, THIN) > 0.7;
  for (int i = 0; is_clean && !mf_failed(context) && i < mf_probe_count(cloud); ++i)
    enclosed += look_beside(finder, mf_probed_site(cloud, i)).is_enclosed;
  mf_arena_free(arena);
  return is_thin && enclosed < 0.6 * mf_probe_count(cloud) && !mf_failed(context);
}

typedef struct {
  const mf_cloud *cloud;
  double *gaps;
} measuring;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  return mf_finder_create(context, arena, ((const measuring *)job)->cloud, SEARCHED);
}

static void measure_range(mf_context *context, void *job, void *scratch, int64_t begin,
                          int64_t end) {
  (void)context;
  const measuring *m = job;
  mf_finder *finder = scratch;
  for (int32_t site = (int32_t)begin; site < end; ++site) {
    const double gap = look_beside(finder, site).gap;
    m->gaps[site] = gap > 0 ? gap : sqrt(finder->farthest2);
  }
}

unsigned char *mf_find_crowded_sites(mf_context *context, const mf_cloud *cloud) {
  const int32_t count = cloud->tree.count;
  if (count < 2 * SEARCHED || (share_on_lines(context, cloud, ALONG, THIN) < USUAL_SHARE &&
                               share_on_lines(context, cloud, 2 * ALONG + 2, THIN) < USUAL_SHARE))
    return NULL;
  measuring m = {cloud, mf_allocate(context, count, sizeof(double))};
  unsigned char *crowded = mf_allocate_zeroed(context, count, 1);
  double gaps[MF_PROBED_SITES] = {0};
  mf_sites near = {0};
  if (mf_parallel_for(context, (mf_loop){count, 1024, &m, prepare, measure_range}))
    for (int i = 0; i < mf_probe_count(cloud); ++i)
      gaps[i] = m.gaps[mf_probed_site(cloud, i)];
  /* A lone line, such as a slice near a pole, keeps its detail. */
  const double widest = 2 * mf_quantile(gaps, mf_probe_count(cloud), 0.5);
  for (int32_t site = 0; !mf_failed(context) && site < count; ++site)
    if (!crowded[site] &&
        MF_DISPATCH(context->isa, mf_find_in_ball)(context, &cloud->tree, mf_site(cloud, site),
                                                   LEAST_STEP * fmin(m.gaps[site], widest), &near))
      for (int64_t k = 0; k < near.count; ++k)
        crowded[near.items[k]] |= near.items[k] > site;
  free(near.items), free(m.gaps);
  if (!mf_failed(context))
    return crowded;
  free(crowded);
  return NULL;
}
