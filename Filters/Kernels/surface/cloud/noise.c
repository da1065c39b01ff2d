#include "surface/cloud/noise.h"

#include "base/containers/quantile.h"
#include "base/parallel.h"
#include "surface/cloud/quadric.h"

enum { ALONG_OUTLINE = 5, MOST_NEIGHBORS = 320 };
/* A greater scatter is cut off by the ball, so that more neighbours are needed to measure it. */
static const double CUT_OFF = 0.19;

typedef struct {
  const mf_cloud *cloud;
  int neighbors;
  mf_neighborhood *found;
} probing;

static mf_neighborhood look_around(const mf_finder *finder, int32_t site) {
  const mf_cloud *cloud = finder->cloud;
  const mf_vector centre = mf_site(cloud, site);
  mf_vector points[MOST_NEIGHBORS + 1];
  mf_moments moments = {0};
  int count = 0;
  for (int k = 0; k < finder->hits.count; ++k) {
    const int32_t other = finder->hits.index[k];
    if (mf_inner(cloud->normals[other], cloud->normals[site]) < -0.5)
      continue;
    points[count] = mf_site(cloud, other);
    mf_moments_add(&moments, 1, mf_minus(points[count++], centre));
  }
  double variances[3], squares = 0;
  mf_moments_normal(&moments, variances);
  mf_neighborhood found = {sqrt(finder->farthest2),
                           .roundness = variances[1] / (variances[2] + 1e-300)};
  mf_quadric quadric =
      mf_quadric_over(centre, mf_fitted_normal(cloud, moments, variances), found.radius);
  mf_normal_equations equations = {0};
  for (int i = 0; i < count; ++i)
    mf_add_height(&equations, 1, mf_quadric_local(&quadric, points[i]));
  mf_quadric_solve(&equations, &quadric);
  for (int i = 0; i < count; ++i)
    squares +=
        pow(mf_quadric_at(&quadric, mf_quadric_local(&quadric, points[i]), &(mf_vector){0}), 2);
  const int freedom = count - (mf_is_outline(cloud) ? 3 : MF_QUADRIC_TERMS);
  found.scatter = freedom > 0 ? sqrt(squares / freedom) : 0;
  return found;
}

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const probing *p = job;
  return mf_finder_create(context, arena, p->cloud, p->neighbors + 1);
}

static void probe_range(mf_context *context, void *job, void *finder, int64_t begin, int64_t end) {
  (void)context;
  const probing *p = job;
  for (int probe = (int)begin; probe < end; ++probe) {
    const int32_t site = mf_probed_site(p->cloud, probe);
    mf_find_around(finder, mf_site(p->cloud, site), p->neighbors + 1);
    p->found[probe] = look_around(finder, site);
  }
}

bool mf_probe_neighborhoods(mf_context *context, const mf_cloud *cloud, int neighbors,
                            mf_neighborhood found[MF_PROBED_SITES]) {
  probing p = {cloud, neighbors, found};
  mf_enter_span(context, context->span, 1, 1);
  return mf_parallel_for(context, (mf_loop){mf_probe_count(cloud), 64, &p, prepare, probe_range});
}

double mf_scatter_at(const mf_cloud *cloud, const mf_neighborhood *found, double quantile) {
  double scatters[MF_PROBED_SITES];
  for (int i = 0; i < mf_probe_count(cloud); ++i)
    scatters[i] = found[i].scatter;
  return mf_quantile(scatters, mf_probe_count(cloud), quantile);
}

bool mf_measure_noise(mf_context *context, mf_cloud *cloud) {
  const int count = mf_probe_count(cloud);
  mf_neighborhood found[MF_PROBED_SITES] = {0};
  double values[MF_PROBED_SITES];
  for (int i = 0; i < count; ++i)
    values[i] = sqrt(cloud->areas[mf_probed_site(cloud, i)]);
  cloud->spacing = mf_quantile(values, count, 0.5);
  for (int neighbors = mf_is_outline(cloud) ? ALONG_OUTLINE : cloud->link_count;; neighbors *= 4) {
    if (!mf_probe_neighborhoods(context, cloud, neighbors, found))
      return false;
    for (int i = 0; i < count; ++i)
      values[i] = found[i].scatter * found[i].radius;
    /* Noise is everywhere and detail is not, so the quieter places tell the noise. The divisor
     * makes up for the quantile. */
    cloud->noise = mf_quantile(values, count, 0.2) / (1 - 0.8 / sqrt(neighbors)) / cloud->spacing;
    if (mf_scatter_at(cloud, found, 0.2) < CUT_OFF || 4 * neighbors > MOST_NEIGHBORS ||
        (mf_is_outline(cloud) ? 32 : 64) * neighbors > cloud->tree.count)
      break;
  }
  /* Scan lines span a surface although each is straight, so the whole cloud decides. */
  double variances[3];
  mf_cloud_plane(cloud, variances);
  return mf_require(context, variances[1] > 1e-7 * variances[2], MF_INVALID_DATA,
                    "The points lie on a straight line, and span no surface. Check the input.");
}
