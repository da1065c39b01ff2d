#include "surface/implicit/particles.h"

#include "base/containers/quantile.h"
#include "base/parallel.h"
#include "search/balls.h"
#include "search/radii/radii.h"
#include "surface/cloud/ball.h"
#include "surface/cloud/noise.h"

/* At this level the surface of a lattice lies about half a step beyond its outer points. */
static const double LEVEL = 0.5;
/* A kernel holds about so many sites: few of evenly spaced particles, and more of random points,
 * whose gaps must not become tunnels. */
static const double FOR_EVEN = 60, FOR_RANDOM = 400;

/* The sum of the kernels, times the volumes if there are any. */
static double sum_at(const mf_tree *tree, const double *volumes, mf_vector x, int32_t *near,
                     mf_vector *gradient) {
  double sum = 0;
  *gradient = (mf_vector){0};
  const int count =
      mf_find_balls_holding(tree, (mf_balls){.factor = 1}, MF_TRIPLE(x), 0, tree->count, near);
  for (int k = 0; k < count; ++k) {
    const int32_t j = near[k];
    const double zoom = 1 / tree->neighbor_radius[j];
    const mf_vector d =
        mf_times(zoom, mf_minus(x, (mf_vector){tree->x[0][j], tree->x[1][j], tree->x[2][j]}));
    const double r = mf_norm(d), t = mf_greater(1 - r, 0), weight = volumes ? volumes[j] : 1;
    sum += weight * mf_wendland(r);
    *gradient = mf_along(*gradient, -20 * weight * t * t * t * zoom, d);
  }
  return sum;
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  return mf_arena_take(context, arena, ((const mf_particles *)self)->cloud->tree.count,
                       sizeof(int32_t));
}

static void evaluate(const void *self, void *near, int count, const mf_vector *points,
                     double *values, mf_vector *gradients) {
  const mf_particles *p = self;
  for (int i = 0; i < count; ++i) {
    mf_vector gradient;
    values[i] = p->cloud->spacing *
                (LEVEL - sum_at(&p->cloud->tree, p->volumes, points[i], near, &gradient));
    if (gradients)
      gradients[i] = mf_times(-p->cloud->spacing, gradient);
  }
}

void mf_particles_free(mf_particles *particles) {
  free(particles->volumes), free(particles->is_outer);
}

mf_implicit mf_particles_implicit(const mf_particles *particles) {
  return (mf_implicit){particles, prepare, evaluate};
}

static void weigh_range(mf_context *context, void *job, void *near, int64_t begin, int64_t end) {
  (void)context;
  const mf_particles *p = job;
  for (int32_t site = (int32_t)begin; site < end; ++site) {
    mf_vector gradient;
    p->volumes[site] = 1 / sum_at(&p->cloud->tree, NULL, mf_site(p->cloud, site), near, &gradient);
    /* The density of a drop is about its own kernel's 1, and has no slope. */
    p->is_outer[site] =
        p->volumes[site] * (2 + mf_norm(gradient) * p->cloud->tree.neighbor_radius[site]) > 0.8;
    p->cloud->normals[site] = mf_norm(gradient) * p->cloud->spacing > 1e-6
                                  ? mf_unit(mf_times(-1, gradient))
                                  : (mf_vector){0, 0, 1};
  }
}

bool mf_particles_create(mf_context *context, mf_cloud *cloud, mf_particles *p) {
  double evenness[MF_PROBED_SITES];
  for (int i = 0; i < mf_probe_count(cloud); ++i)
    evenness[i] = mf_evenness_at(cloud, mf_probed_site(cloud, i));
  /* Among random points a tenth have a lower evenness than 0.28, and among particles 0.4. */
  const double randomness =
      fmin(fmax((0.4 - mf_quantile(evenness, mf_probe_count(cloud), 0.1)) / 0.1, 0), 1);
  const double held = fmin(FOR_EVEN + randomness * (FOR_RANDOM - FOR_EVEN),
                           fmax(MF_LINKS, cloud->tree.count / 4.0));
  /* In a volume, the last link is 2.1 spacings away. A drop takes its size from the fluid beside
   * it. */
  for (int32_t site = 0; site < cloud->tree.count; ++site) {
    double area = cloud->areas[site];
    for (int k = 0; k < cloud->link_count; ++k)
      area = mf_lesser(area, cloud->areas[mf_links_of(cloud, site)[k]]);
    cloud->tree.neighbor_radius[site] = 2.1 * sqrt(area) * cbrt(held / MF_LINKS);
  }
  mf_update_max_radius(&cloud->tree, cloud->tree.nodes);
  double radii[MF_PROBED_SITES];
  for (int i = 0; i < mf_probe_count(cloud); ++i)
    radii[i] = cloud->tree.neighbor_radius[mf_probed_site(cloud, i)];
  *p = (mf_particles){cloud, mf_allocate(context, cloud->tree.count, sizeof(double)),
                      mf_allocate(context, cloud->tree.count, sizeof(bool)),
                      mf_quantile(radii, mf_probe_count(cloud), 0.5)};
  return mf_parallel_for(context, (mf_loop){cloud->tree.count, 1024, p, prepare, weigh_range});
}
