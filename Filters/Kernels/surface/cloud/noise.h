/* Estimates a cloud's spacing and noise. */
#ifndef MF_SURFACE_CLOUD_NOISE_H
#define MF_SURFACE_CLOUD_NOISE_H

#include "surface/cloud/cloud.h"

/* Statistics of the whole cloud come from at most this many sites, spread over it. */
enum { MF_PROBED_SITES = 600 };

static inline int mf_probe_count(const mf_cloud *cloud) {
  return cloud->tree.count < MF_PROBED_SITES ? cloud->tree.count : MF_PROBED_SITES;
}

static inline int32_t mf_probed_site(const mf_cloud *cloud, int probe) {
  return (int32_t)((int64_t)probe * cloud->tree.count / mf_probe_count(cloud));
}

/* How the sites nearest to a probed one lie. */
typedef struct {
  double radius; /* that holds them */
  double
      scatter; /* their standard deviation from a quadric, over that: 0.4 if they fill the ball */
  double roundness; /* their second variance over the greatest: near 0 along a line */
} mf_neighborhood;

/* Fills one for each probe. Where there are normals, the far side of a thin part is left out. */
bool mf_probe_neighborhoods(mf_context *context, const mf_cloud *cloud, int neighbors,
                            mf_neighborhood found[MF_PROBED_SITES]);

double mf_scatter_at(const mf_cloud *cloud, const mf_neighborhood *found, double quantile);

/* Sets a linked cloud's spacing and noise. */
bool mf_measure_noise(mf_context *context, mf_cloud *cloud);

#endif
