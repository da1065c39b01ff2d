/* Finds out what a set of points is a scan of, and makes a cloud of them that later steps can
 * trust: linked, without outliers, about as dense along scan lines as across, and with oriented
 * normals. */
#ifndef MF_SURFACE_SCAN_SCAN_H
#define MF_SURFACE_SCAN_SCAN_H

#include "meshless/domain.h"

#include "surface/cloud/cloud.h"

typedef struct {
  int64_t count;
  const mf_vector *points;
  const mf_vector *normals; /* may be null, and any of them 0 */
  const double *weights;    /* may be null; 0 leaves a point out */
  mf_domain_kind kind;
  int neighbors; /* of an estimated normal; 0 is automatic */
  bool keeps_outliers;
} mf_scan_input;

typedef struct {
  mf_cloud cloud;
  bool has_lines;            /* which have been thinned */
  bool is_volume;            /* then the cloud has no normals */
  unsigned char *is_outlier; /* for each point */
  int64_t outliers;
  int64_t missing, turned; /* of the sites' given normals */
} mf_scan;

bool mf_read_scan(mf_context *context, const mf_scan_input *input, mf_scan *scan);
void mf_scan_free(mf_scan *scan);

/* "Point-Sampled Surface", "Outline" or "Volume". */
const char *mf_scan_name(const mf_scan *scan);

/* The steps of mf_read_scan. Each takes a linked cloud. Those that find sites to drop return a flag
 * for each site, which the caller frees; or null if there are none, or after a failure. */

/* True if the sites lie along curves in one plane, and do not fill it. */
bool mf_traces_outline(mf_context *context, const mf_cloud *cloud);
/* The sites along scan lines that are much closer to others than the next line is. */
unsigned char *mf_find_crowded_sites(mf_context *context, const mf_cloud *cloud);
bool mf_fills_volume(mf_context *context, const mf_cloud *cloud);
/* Needs normals, which need not be oriented. It sets *is_dirty if it finds more than a few
 * outliers. In a dirty scan it also flags outliers close to the surface, which in a clean one are
 * detail. */
unsigned char *mf_find_outliers(mf_context *context, const mf_cloud *cloud, bool has_given_normals,
                                bool *is_dirty);
/* If the oriented normals show a scan from above, turns up those that face down. */
bool mf_orient_upwards(mf_context *context, mf_cloud *cloud);

#endif
