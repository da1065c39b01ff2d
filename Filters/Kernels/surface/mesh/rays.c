#include "surface/mesh/rays.h"

void mf_rays_free(mf_rays *rays) {
  free(rays->starts);
  free(rays->members);
  *rays = (mf_rays){0};
}

static int bin_of(const mf_rays *r, int axis, double x) {
  const double place = (x - r->box.lo[axis]) / (mf_box_side(&r->box, axis) + 1e-300) * r->bins;
  return (int)mf_greater(0, mf_lesser(place, r->bins - 1));
}

/* The first and the last bin of a triangle along both axes. Returns the number of bins. */
static int64_t span_of(const mf_rays *r, int64_t triangle, int lo[2], int hi[2]) {
  const int32_t *corners = mf_corners_of(r->triangles, triangle);
  for (int a = 0; a < 2; ++a) {
    const double p = r->x[a][corners[0]], q = r->x[a][corners[1]], s = r->x[a][corners[2]];
    lo[a] = bin_of(r, a, mf_lesser(p, mf_lesser(q, s)));
    hi[a] = bin_of(r, a, mf_greater(p, mf_greater(q, s)));
  }
  return (int64_t)(hi[0] - lo[0] + 1) * (hi[1] - lo[1] + 1);
}

bool mf_rays_create(mf_context *context, const mf_tree *sites, const mf_cells *triangles, int axis,
                    mf_rays *r) {
  *r = (mf_rays){.triangles = triangles, .bins = 2 * (int)(1 + sqrt((double)triangles->count / 4))};
  for (int a = 0; a < 3; ++a) {
    const int from = (axis + 1 + a) % 3;
    r->x[a] = sites->x[from];
    r->box.lo[a] = sites->nodes[0].box.lo[from], r->box.hi[a] = sites->nodes[0].box.hi[from];
  }
  int lo[2], hi[2];
  int64_t total = INT64_MAX;
  while (total > 16 * triangles->count) { /* long triangles lie in many bins */
    r->bins /= 2, total = 0;
    for (int64_t t = 0; t < triangles->count; ++t)
      total += span_of(r, t, lo, hi);
  }
  const int64_t bins = (int64_t)r->bins * r->bins;
  r->starts = mf_allocate_zeroed(context, bins + 1, sizeof(int64_t));
  r->members = mf_allocate(context, total, sizeof(int32_t));
  for (int pass = 0; pass < 2 && !mf_failed(context); ++pass) {
    for (int32_t t = 0; t < triangles->count; ++t) {
      span_of(r, t, lo, hi);
      for (int64_t j = lo[1]; j <= hi[1]; ++j)
        for (int i = lo[0]; i <= hi[0]; ++i)
          if (pass == 0)
            ++r->starts[j * r->bins + i];
          else
            r->members[--r->starts[j * r->bins + i]] = t;
    }
    for (int64_t bin = 1; pass == 0 && bin <= bins; ++bin)
      r->starts[bin] += r->starts[bin - 1];
  }
  return !mf_failed(context);
}

bool mf_rays_intersect(mf_context *context, const mf_rays *r, double a, double b,
                       mf_ray_hits *found) {
  found->count = 0;
  a += 1.4142135e-11, b += 1.7320508e-11; /* past the vertices of a lattice */
  if (mf_box_gap(&r->box, 0, a) != 0 || mf_box_gap(&r->box, 1, b) != 0)
    return true;
  const int64_t bin = (int64_t)bin_of(r, 1, b) * r->bins + bin_of(r, 0, a);
  for (int64_t k = r->starts[bin]; k < r->starts[bin + 1]; ++k) {
    const int32_t *corners = mf_corners_of(r->triangles, r->members[k]);
    mf_ray_hit hit = {.triangle = r->members[k]};
    int on_left = 0;
    for (int c = 0; c < 3; ++c) {
      /* Both triangles at an edge compute the same number for it. */
      const int32_t from = corners[(c + 1) % 3], to = corners[(c + 2) % 3];
      const int32_t p = from < to ? from : to, q = from < to ? to : from;
      const double area = (r->x[0][p] - a) * (r->x[1][q] - b) - (r->x[1][p] - b) * (r->x[0][q] - a);
      on_left += (area >= 0) == (from < to);
      hit.weights[c] = fabs(area);
    }
    const double sum = hit.weights[0] + hit.weights[1] + hit.weights[2];
    if (on_left % 3 != 0 || sum == 0)
      continue;
    for (int c = 0; c < 3; ++c)
      hit.depth += (hit.weights[c] /= sum) * r->x[2][corners[c]];
    if (!MF_PUSH(context, *found, hit))
      return false;
  }
  return true;
}
