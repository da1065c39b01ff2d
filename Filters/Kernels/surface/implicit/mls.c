#include "surface/implicit/mls.h"

#include "base/parallel.h"
#include "base/ties.h"
#include "surface/cloud/normals.h"

#include <string.h>

mf_mls mf_mls_of(const mf_cloud *cloud, int neighbors, bool unshrunk) {
  return (mf_mls){cloud,
                  neighbors ? neighbors + 1
                            : mf_neighbors_for_noise(cloud, mf_is_outline(cloud) ? 42 : 20),
                  unshrunk};
}

/* A sample's weight (1 - |d|^2 / h^2)^3 and its gradient, where d = x - sample, and h = |rim| is
 * the distance to the farthest. */
static double weigh(mf_vector d, mf_vector rim, double h2, double share, mf_vector *gradient) {
  const double q = mf_inner(d, d) / h2, t = fmax(1 - q, 0);
  *gradient = mf_times(-6 * share * t * t / h2, mf_along(d, -q, rim));
  return share * t * t * t;
}

/* Both faces of a crease count in full, so that the side does not matter there. */
static double share_of(mf_vector normal, mf_vector side) {
  return fmax(1e-9, fmin(1, 2 + 2.5 * mf_inner(normal, side)));
}

double mf_mls_evaluate(const mf_mls *mls, mf_finder *finder, mf_vector x, mf_vector side,
                       mf_vector *gradient) {
  const mf_cloud *cloud = mls->cloud;
  const mf_hits *hits = &finder->hits;
  const int32_t nearest = hits->index[mf_find_around(finder, x, mls->neighbors)];
  side = mf_inner(side, side) > 0 ? side : cloud->normals[nearest];
  int farthest = 0;
  for (int i = 0; i < hits->count; ++i)
    farthest = hits->distance2[i] > hits->distance2[farthest] ? i : farthest;
  const mf_vector rim = mf_minus(x, mf_site(cloud, hits->index[farthest]));
  /* Where all are about equally far, as on a grid, some weight must be left. */
  const double h2 =
      MF_BEYOND_ROUNDING * mf_inner(rim, rim) * (hits->count < mls->neighbors ? 4 : 1);
  const mf_vector rim_term = mf_times(h2 / mf_inner(rim, rim), rim);

  double total = 0, planes = 0;
  mf_vector offset = {0}, normal = {0}, dw;
  for (int i = 0; i < hits->count; ++i) {
    const mf_vector d = mf_minus(x, mf_site(cloud, hits->index[i])),
                    n = cloud->normals[hits->index[i]];
    const double w = weigh(d, rim_term, h2, share_of(n, side), &dw);
    total += w, planes += w * mf_inner(d, n);
    offset = mf_along(offset, w, d), normal = mf_along(normal, w, n);
  }
  const double length = fmax(mf_norm(normal), 1e-300), blend = mls->unshrunk ? 0.5 : 0;
  const mf_vector unit = mf_times(1 / length, normal);
  offset = mf_times(1 / total, offset), planes /= total;
  const double g = mf_inner(offset, unit);
  const mf_vector sideways = mf_times(1 / length, mf_along(offset, -g, unit));

  *gradient = mf_along(mf_times(1 - blend, unit), blend / total, normal);
  for (int i = 0; i < hits->count; ++i) {
    const mf_vector d = mf_minus(x, mf_site(cloud, hits->index[i])),
                    n = cloud->normals[hits->index[i]];
    weigh(d, rim_term, h2, share_of(n, side), &dw);
    const double by_weight =
        (1 - blend) * ((mf_inner(d, unit) - g) / total + mf_inner(n, sideways)) +
        blend * (mf_inner(d, n) - planes) / total;
    *gradient = mf_along(*gradient, by_weight, dw);
  }
  return (1 - blend) * g + blend * planes;
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_mls *mls = self;
  return mf_finder_create(context, arena, mls->cloud, mls->neighbors);
}

static void evaluate(const void *self, void *finder, int count, const mf_vector *points,
                     double *values, mf_vector *gradients) {
  for (int i = 0; i < count; ++i)
    values[i] = mf_mls_evaluate(self, finder, points[i], (mf_vector){0},
                                gradients ? &gradients[i] : &(mf_vector){0});
}

mf_implicit mf_mls_implicit(const mf_mls *mls) { return (mf_implicit){mls, prepare, evaluate}; }

typedef struct {
  mf_mls mls; /* first, for prepare */
  mf_vector *points, *normals;
} projection;

static void project_range(mf_context *context, void *job, void *finder, int64_t begin,
                          int64_t end) {
  (void)context;
  const projection *p = job;
  const mf_cloud *cloud = p->mls.cloud;
  for (int32_t i = (int32_t)begin; i < end; ++i) {
    const mf_vector side = cloud->normals[i], start = mf_site(cloud, i);
    const double neighbor_radius = cloud->tree.neighbor_radius[i];
    mf_vector x = start, gradient = side;
    bool settled = false;
    for (int step = 0; step < 20 && !settled && mf_distance(x, start) < neighbor_radius; ++step) {
      const double g = mf_mls_evaluate(&p->mls, finder, x, side, &gradient);
      settled = fabs(g) < 1e-7 * neighbor_radius;
      x = mf_along(x, -g / fmax(mf_inner(gradient, gradient), 0.1), gradient);
    }
    /* An outlier has no surface near it to go to. */
    p->points[i] = settled ? x : start;
    p->normals[i] = settled && mf_inner(gradient, side) > 0 ? mf_unit(gradient) : side;
  }
}

mf_vector *mf_project_sites(mf_context *context, mf_cloud *cloud, int neighbors) {
  projection p = {.mls = mf_mls_of(cloud, neighbors, false)};
  p.points = mf_allocate(context, cloud->tree.count, sizeof(mf_vector));
  p.normals = mf_allocate(context, cloud->tree.count, sizeof(mf_vector));
  if (mf_parallel_for(context, (mf_loop){cloud->tree.count, 512, &p, prepare, project_range}))
    memcpy(cloud->normals, p.normals, sizeof(mf_vector) * (size_t)cloud->tree.count);
  free(p.normals);
  return p.points;
}
