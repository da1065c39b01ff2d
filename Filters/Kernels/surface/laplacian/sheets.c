/* On one sheet, a chord is at right angles to the sum of its normals, as on a circle, or crosses a
 * crease. The normals' signs are not used, so that a wrong orientation cuts nothing. */
#include "base/ties.h"
#include "surface/laplacian/laplacian.h"

/* A chord also joins two sheets if the normals at its ends are parallel, to the first cosine, and
 * it rises along them by more than the second share of its length. A long chord needs less of
 * both. */
static const double PARALLEL = MF_OFF_TIES(0.75), RISE = MF_OFF_TIES(0.25),
                    PARALLEL_IF_LONG = MF_OFF_TIES(0.3), RISE_IF_LONG = MF_OFF_TIES(0.15);

/* In spacings. */
static const double SHORT = MF_OFF_TIES(1.4), LONG = MF_OFF_TIES(3);
/* For the sum of the squared sines of a chord's angles with its two planes: 1 across a right angle.
 */
static const double STEEPEST = MF_OFF_TIES(1.1);

bool mf_are_stacked(const mf_cloud *cloud, int32_t a, int32_t b) {
  const mf_vector d = mf_minus(mf_site(cloud, b), mf_site(cloud, a));
  const double length = mf_norm(d), spacing = sqrt(mf_lesser(cloud->areas[a], cloud->areas[b]));
  const double cosine = mf_inner(cloud->normals[a], cloud->normals[b]),
               noise = 4 * cloud->noise * cloud->spacing;
  const double rises[2] = {mf_inner(d, cloud->normals[a]),
                           copysign(1, cosine) * mf_inner(d, cloud->normals[b])};
  if (length > SHORT * spacing + noise &&
      rises[0] * rises[0] + rises[1] * rises[1] > STEEPEST * length * length)
    return true;
  const bool is_long = length > LONG * spacing;
  return fabs(cosine) > (is_long ? PARALLEL_IF_LONG : PARALLEL) &&
         fabs(rises[0] + rises[1]) / 2 > (is_long ? RISE_IF_LONG : RISE) * length + noise;
}
