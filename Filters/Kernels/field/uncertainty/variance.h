/* The variance of the error at a position is
 *
 *     scale * (nugget + (d / length)^power) * (the roughness of the nearest sites),
 *
 * where d is a soft distance to those sites. A site's roughness is the squared error of a small fit
 * without it, over the middle factor there. Their mean is shrunk towards that of all sites, the
 * more the farther the position is from them. Every constant is fitted to the errors of the field's
 * own basis at sites that are held out. One power seldom holds from the steps along a line to the
 * gaps between lines, so there each range of distances gets a factor of its own. */
#ifndef MF_FIELD_UNCERTAINTY_VARIANCE_H
#define MF_FIELD_UNCERTAINTY_VARIANCE_H

#include "meshless/uncertainty.h"

#include "field/field.h"
#include "search/neighbors.h"

enum { MF_NEARBY = 14, MF_MOST_KNOTS = 12 };

/* The sites nearest to a position. */
typedef struct {
  int count;
  double distance2; /* the soft one, squared */
  int32_t sites[MF_NEARBY];
  float weights[MF_NEARBY]; /* they level off to 0 at the farthest */
} mf_nearby;

/* Of one component, over the square of its unit. */
typedef struct {
  double nugget, length2, power;
  /* A factor on the growth: its logarithm is linear between these logarithms of squared distances.
   */
  int knot_count;
  double knots[MF_MOST_KNOTS], corrections[MF_MOST_KNOTS];
  double prior; /* the weight of the mean roughness, which is 1 */
  double scale;
  double unit;      /* the range of its widest channel */
  float *roughness; /* for each site */
} mf_variance;

struct mf_uncertainty {
  const mf_field *field;
  int array, components;
  mf_geometry *geometry;  /* has a tree */
  mf_variance *variances; /* for each component */
};

/* `hits` has the result of a search for MF_NEARBY sites. */
static inline void mf_weigh_nearby(const mf_hits *hits, double farthest2, mf_nearby *nearby) {
  double closeness = 0;
  nearby->count = hits->count;
  for (int k = 0; k < hits->count; ++k) {
    const double share = hits->distance2[k] / (farthest2 + 1e-100);
    closeness += 1 / (share * share + 1e-100);
    nearby->sites[k] = hits->index[k],
    nearby->weights[k] = (float)((1 - share) * (1 - share) * (1 + 2 * share));
  }
  nearby->distance2 = hits->count > 0 ? farthest2 / sqrt(closeness) : 1;
}

static inline double mf_growth_at(const mf_variance *v, double distance2) {
  const double growth = v->nugget + pow(distance2 / v->length2, v->power / 2);
  if (v->knot_count == 0)
    return growth;
  const double x = log(distance2 + 1e-300);
  int k = 1;
  while (k + 1 < v->knot_count && v->knots[k] < x)
    ++k;
  const double t =
      mf_lesser(mf_greater((x - v->knots[k - 1]) / (v->knots[k] - v->knots[k - 1]), 0), 1);
  return growth * exp((1 - t) * v->corrections[k - 1] + t * v->corrections[k]);
}

/* `sum` is that of the nearby sites' weighted roughness, and `total` that of their weights. */
static inline double mf_shrunk_roughness(const mf_variance *v, double sum, double total) {
  return (sum + v->prior) / (total + v->prior);
}

/* The channels are those of one component: one, or an angle's two. */
typedef struct {
  const mf_geometry *geometry;
  mf_basis basis;
  const mf_channel *channels;
  int channel_count;
  bool is_ordered; /* in this geometry's metric or in the plain one */
} mf_calibration;

bool mf_calibrate(mf_context *context, const mf_calibration *calibration, mf_variance *variance);

#endif
