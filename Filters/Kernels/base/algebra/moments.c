/* The eigenvalues of a symmetric 3 x 3 matrix in closed form: this runs once for every sample. */
#include "base/algebra/moments.h"

mf_vector mf_moments_normal(const mf_moments *m, double variances[3]) {
  const double share = 1 / m->weight;
  const mf_vector c = mf_times(share, m->sum);
  mf_vector rows[3] = {mf_along(mf_times(share, (mf_vector){m->xx, m->xy, m->xz}), -c.x, c),
                       mf_along(mf_times(share, (mf_vector){m->xy, m->yy, m->yz}), -c.y, c),
                       mf_along(mf_times(share, (mf_vector){m->xz, m->yz, m->zz}), -c.z, c)};
  const double mean = (rows[0].x + rows[1].y + rows[2].z) / 3;
  rows[0].x -= mean, rows[1].y -= mean, rows[2].z -= mean;
  const double radius = sqrt(
      (mf_inner(rows[0], rows[0]) + mf_inner(rows[1], rows[1]) + mf_inner(rows[2], rows[2])) / 6);
  const double determinant = mf_inner(rows[0], mf_cross(rows[1], rows[2]));
  const double angle = acos(fmax(-1, fmin(1, determinant / (2 * radius * radius * radius)))) / 3;
  const double least = 2 * radius * cos(angle + 2 * M_PI / 3), greatest = 2 * radius * cos(angle);
  variances[0] = fmax(mean + least, 0);
  variances[1] = fmax(mean - least - greatest, 0);
  variances[2] = mean + greatest;

  /* The eigenvector is at right angles to every row of the matrix less its eigenvalue. */
  rows[0].x -= least, rows[1].y -= least, rows[2].z -= least;
  mf_vector normal = {0}, longest = rows[0];
  for (int i = 0; i < 3; ++i) {
    const mf_vector candidate = mf_cross(rows[i], rows[(i + 1) % 3]);
    normal = mf_inner(candidate, candidate) > mf_inner(normal, normal) ? candidate : normal;
    longest = mf_inner(rows[i], rows[i]) > mf_inner(longest, longest) ? rows[i] : longest;
  }
  if (mf_norm(normal) > 1e-6 * radius * radius)
    return mf_unit(normal);
  /* Points on a line: the normal that is nearest to up. */
  const mf_vector line = mf_unit(longest), up = mf_along((mf_vector){0, 0, 1}, -line.z, line);
  return mf_norm(up) > 1e-3 ? mf_unit(up) : (mf_vector){1, 0, 0};
}
