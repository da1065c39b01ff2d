/* The public calls that estimate normals and outliers. */
#include "meshless/normals.h"

#include "surface/implicit/mls.h"
#include "surface/implicit/particles.h"
#include "surface/scan/scan.h"

enum { MAX_NEIGHBORS = 1000 };

typedef struct {
  mf_vector *normals, *projected;
  unsigned char *outliers;
} results;

/* A point that is no site goes by the nearest. An outlier stays where it is. */
static void write_results(mf_context *context, const mf_scan_input *in, const mf_scan *scan,
                          const mf_vector *moved, results out) {
  const mf_cloud *cloud = &scan->cloud;
  int32_t *sites = mf_sites_or_nearest(context, cloud, in->count, in->points);
  int64_t skipped = 0;
  for (int64_t i = 0; out.normals && i < in->count && !mf_failed(context); ++i) {
    const int32_t site = sites[i];
    skipped += site < 0;
    out.normals[i] = site < 0 ? (mf_vector){0} : cloud->normals[site];
    if (out.outliers)
      out.outliers[i] = scan->is_outlier[i];
    if (out.projected)
      out.projected[i] =
          site < 0 || !moved || scan->is_outlier[i]
              ? in->points[i]
              : mf_along(in->points[i], cloud->size, mf_minus(moved[site], mf_site(cloud, site)));
  }
  free(sites);
  if (skipped > 0)
    mf_warn(context, "%lld points are not finite, and get a normal of 0.", (long long)skipped);
}

mf_status mf_estimate_normals_and_outliers(mf_context *context, int64_t count, const double *points,
                                           mf_domain_kind kind, int neighbors, double *normals,
                                           double *projected, unsigned char *outliers) {
  if (!mf_begin(context) ||
      !mf_require(context, normals || count <= 0, MF_INVALID_ARGUMENT, "The normals are null.") ||
      !mf_require(context, neighbors == 0 || (neighbors >= 3 && neighbors <= MAX_NEIGHBORS),
                  MF_INVALID_ARGUMENT,
                  "The number of neighbors is %d. Use 3 to %d, or 0 for automatic.", neighbors,
                  MAX_NEIGHBORS))
    return mf_end(context);
  const mf_scan_input in = {count, (const mf_vector *)points, .kind = kind, neighbors};
  mf_scan scan = {0};
  mf_particles particles = {0};
  mf_vector *moved = NULL;
  if (mf_step(context, 0, 0.8) && mf_read_scan(context, &in, &scan) && mf_step(context, 0.8, 1)) {
    if (scan.is_volume)
      mf_particles_create(context, &scan.cloud, &particles);
    else if (projected)
      moved = mf_project_sites(context, &scan.cloud, neighbors);
    if (scan.is_volume && kind == MF_DOMAIN_AUTOMATIC)
      mf_warn(context, "The points fill a volume, so the normals are those of its free surface. If "
                       "they are a scan, set the domain to Surface.");
    if (!mf_failed(context))
      write_results(context, &in, &scan, moved,
                    (results){(mf_vector *)normals, (mf_vector *)projected, outliers});
  }
  free(moved);
  mf_particles_free(&particles);
  mf_scan_free(&scan);
  return mf_end(context);
}

mf_status mf_estimate_normals(mf_context *context, int64_t count, const double *points,
                              int neighbors, double *normals, double *projected) {
  return mf_estimate_normals_and_outliers(context, count, points, MF_DOMAIN_AUTOMATIC, neighbors,
                                          normals, projected, NULL);
}
