/* On one sheet, a chord is at right angles to the sum of its normals, as on a circle, or crosses a
 * crease. The normals' signs are not used, so that a wrong orientation cuts nothing. */
#include "surface/laplacian/laplacian.h"

/* In spacings. */
static const double SHORT = 1.4013, LONG = 3.0013;
/* For the sum of the squared sines of a chord's angles with its two planes: 1 across a right angle.
 */
static const double STEEPEST = 1.1013;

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
  return fabs(cosine) > (is_long ? 0.3013 : 0.7513) &&
         fabs(rises[0] + rises[1]) / 2 > (is_long ? 0.1513 : 0.2513) * length + noise;
}
