#include "surface/scan/scan.h"

#include "surface/cloud/noise.h"
#include "surface/cloud/normals.h"
#include "surface/cloud/orientation.h"

void mf_scan_free(mf_scan *scan) {
  mf_cloud_free(&scan->cloud);
  free(scan->is_outlier);
  scan->is_outlier = NULL;
}

const char *mf_scan_name(const mf_scan *scan) {
  return scan->is_volume               ? "Volume"
         : mf_is_outline(&scan->cloud) ? "Outline"
                                       : "Point-Sampled Surface";
}

/* Makes the cloud again without some sites, which must not stretch its box or be linked to. Frees
 * the marks. False if there were none. */
static bool drop_sites(mf_context *context, const mf_scan_input *in, unsigned char *dropped,
                       mf_cloud *cloud) {
  double *kept = dropped ? mf_allocate(context, in->count, sizeof *kept) : NULL;
  for (int64_t i = 0; kept && i < in->count; ++i)
    kept[i] = cloud->site[i] >= 0 && !dropped[cloud->site[i]];
  const bool drops = kept != NULL;
  if (drops) {
    const mf_vector plane = cloud->plane;
    mf_cloud_free(cloud);
    if (mf_cloud_create(context, in->count, in->points, kept, cloud))
      cloud->plane = plane, mf_cloud_link(context, cloud);
  }
  free(kept), free(dropped);
  return drops && !mf_failed(context);
}

/* Takes the given normals, and estimates the others. Returns which were given, to be freed. */
static bool *fill_normals(mf_context *context, const mf_scan_input *in, mf_scan *scan) {
  mf_cloud *cloud = &scan->cloud;
  for (int64_t i = 0; in->normals && i < in->count; ++i)
    if (cloud->site[i] >= 0)
      cloud->normals[cloud->site[i]] =
          mf_plus(cloud->normals[cloud->site[i]], mf_unit(in->normals[i]));
  bool *is_given = mf_allocate(context, cloud->tree.count, sizeof(bool));
  scan->missing = 0;
  for (int32_t i = 0; is_given && i < cloud->tree.count; ++i) {
    const mf_vector n =
        mf_along(cloud->normals[i], -mf_inner(cloud->normals[i], cloud->plane), cloud->plane);
    is_given[i] = mf_norm(n) > 1e-3;
    cloud->normals[i] = is_given[i] ? mf_unit(n) : (mf_vector){0};
    scan->missing += !is_given[i];
  }
  const mf_span span = context->span;
  if (is_given && scan->missing == 0)
    mf_measure_noise(context, cloud);
  else if (is_given)
    mf_cloud_fit_normals(context, cloud, in->neighbors);
  context->span = span;
  return is_given;
}

static void read_surface(mf_context *context, const mf_scan_input *in, mf_span span,
                         mf_scan *scan) {
  mf_cloud *cloud = &scan->cloud;
  mf_enter_span(context, span, 0.3, 0.5);
  bool *is_given = fill_normals(context, in, scan), is_dirty = false;
  /* Outliers hide each other, so a dirty scan is sifted twice. */
  for (int round = 0; !in->keeps_outliers && round <= is_dirty && !mf_failed(context); ++round) {
    mf_enter_span(context, span, 0.5 + 0.1 * round, 0.5 + 0.1 * round);
    unsigned char *outliers = mf_find_outliers(context, cloud, scan->missing == 0, &is_dirty);
    for (int64_t i = 0; outliers && i < in->count; ++i)
      if (cloud->site[i] >= 0 && outliers[cloud->site[i]])
        scan->is_outlier[i] = true, ++scan->outliers;
    if (!drop_sites(context, in, outliers, cloud))
      break;
    free(is_given);
    is_given = fill_normals(context, in, scan);
  }
  mf_enter_span(context, span, 0.7, 1);
  if (!mf_failed(context) && scan->missing < cloud->tree.count)
    mf_orient_normals(context, cloud, is_given, &scan->turned);
  else if (!mf_failed(context) && mf_cloud_orient_estimates(context, cloud))
    mf_orient_upwards(context, cloud);
  free(is_given);
}

/* Normals across the plane say that it is the surface itself. */
static bool may_be_outline(const mf_scan_input *in, const mf_cloud *cloud) {
  const mf_vector plane = mf_cloud_plane(cloud, (double[3]){0});
  double across = 0;
  for (int i = 0; in->normals && i < mf_probe_count(cloud); ++i)
    across +=
        fabs(mf_inner(plane, mf_unit(in->normals[cloud->tree.source[mf_probed_site(cloud, i)]])));
  return across < 0.5 * mf_probe_count(cloud);
}

bool mf_read_scan(mf_context *context, const mf_scan_input *in, mf_scan *scan) {
  *scan = (mf_scan){0};
  mf_cloud *cloud = &scan->cloud;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.05);
  if (!mf_require(context, (unsigned)in->kind <= MF_DOMAIN_VOLUME, MF_INVALID_ARGUMENT,
                  "There is no domain number %d.", (int)in->kind) ||
      !mf_cloud_create(context, in->count, in->points, in->weights, cloud) ||
      !(scan->is_outlier = mf_allocate_zeroed(context, in->count, 1)))
    return false;
  mf_enter_span(context, span, 0.05, 0.3);
  if (!mf_cloud_link(context, cloud))
    return false;
  const bool is_automatic = in->kind == MF_DOMAIN_AUTOMATIC;
  scan->is_volume = in->kind == MF_DOMAIN_VOLUME ||
                    (is_automatic && !in->normals && mf_fills_volume(context, cloud));
  if (scan->is_volume)
    return !mf_failed(context);
  if (is_automatic && may_be_outline(in, cloud) && mf_traces_outline(context, cloud))
    cloud->plane = mf_cloud_plane(cloud, (double[3]){0}), mf_cloud_link(context, cloud);
  else if (!mf_failed(context))
    scan->has_lines = drop_sites(context, in, mf_find_crowded_sites(context, cloud), cloud);
  if (!mf_failed(context))
    read_surface(context, in, span, scan);
  mf_enter_span(context, span, 1, 1);
  return !mf_failed(context) && mf_measure_noise(context, cloud);
}
