/* Tells points that fill a volume from those on a surface. Random ones fill a ball of any size,
 * which the noise of a scan does not. The particles of a fluid may form only a few layers, but they
 * keep their distance from each other, as noisy samples and leaves do not. */
#include "base/containers/quantile.h"
#include "surface/cloud/noise.h"
#include "surface/scan/scan.h"

/* Scatters: of a smooth sheet at most, of several layers at least, and of a ball that is mostly
 * full. */
static const double SMOOTH = 0.05, THICK = 0.2, FULL = 0.31, FULL_WHEN_WIDE = 0.26;
/* Evenness: beyond the chance of random points, and beyond that of a grid with so much noise. */
static const double SPACED = 0.54, PACKED = 0.68;
static const double LEAST_THICK_SHARE = 0.27;

bool mf_fills_volume(mf_context *context, const mf_cloud *cloud) {
  mf_neighborhood found[MF_PROBED_SITES] = {0};
  if (cloud->tree.count <= 4 * MF_LINKS || !mf_probe_neighborhoods(context, cloud, MF_LINKS, found))
    return false;
  double evenness[MF_PROBED_SITES];
  int thick = 0;
  for (int i = 0; i < mf_probe_count(cloud); ++i) {
    evenness[thick] = mf_evenness_at(cloud, mf_probed_site(cloud, i));
    thick += found[i].scatter > THICK;
  }
  if (thick < LEAST_THICK_SHARE * mf_probe_count(cloud))
    return false;
  /* Where a part is a smooth film, the thickness of the rest is no noise. */
  if (mf_quantile(evenness, thick, 0.5) >
      (mf_scatter_at(cloud, found, 0.2) < SMOOTH ? SPACED : PACKED))
    return true;
  return mf_probe_neighborhoods(context, cloud, 64, found) &&
         mf_scatter_at(cloud, found, 0.5) > FULL &&
         mf_probe_neighborhoods(context, cloud, 256, found) &&
         mf_scatter_at(cloud, found, 0.5) > FULL_WHEN_WIDE;
}
