#include "surface/cloud/normals.h"

#include "base/algebra/moments.h"
#include "base/parallel.h"

#include "surface/cloud/orientation.h"
#include "surface/cloud/winding.h"

/* The reweighting has converged once the normal turns by less than this cosine's angle. */
static const double CONVERGED = 0.9995;

typedef struct {
  mf_cloud *cloud;
  int neighbors;
  bool is_automatic;
} fitting;

int mf_neighbors_for_noise(const mf_cloud *cloud, int clean) {
  return (int)((mf_is_outline(cloud) ? clean / 3 : clean) *
               (1 + fmin(pow(cloud->noise / 0.2, 2), 20)));
}

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const fitting *f = job;
  return mf_finder_create(context, arena, f->cloud, f->neighbors + 1);
}

/* The plane through the neighbours, of which those off the site's own sheet count less and less. */
static mf_vector fit_plane(const mf_cloud *cloud, int32_t site, const int32_t *neighbors, int count,
                           double radius2) {
  const mf_vector centre = mf_site(cloud, site);
  mf_vector normal = {0};
  const double slack = 0.3 * sqrt(cloud->areas[site]) + 3 * cloud->noise * cloud->spacing;
  for (int pass = 0; pass < 4; ++pass) {
    mf_moments moments = {0};
    mf_moments_add(&moments, 1, (mf_vector){0});
    for (int i = 0; i < count; ++i) {
      const mf_vector d = mf_minus(mf_site(cloud, neighbors[i]), centre);
      const double off = mf_inner(d, normal) / slack, near = 1 - mf_inner(d, d) / (1.2 * radius2);
      mf_moments_add(&moments, near * near / pow(1 + off * off, 2), d);
    }
    double variances[3];
    const mf_vector before = normal;
    normal = mf_fitted_normal(cloud, moments, variances);
    if (variances[0] < 0.05 * slack * slack || fabs(mf_inner(normal, before)) > CONVERGED)
      break;
  }
  return normal;
}

static void fit_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const fitting *f = job;
  mf_cloud *cloud = f->cloud;
  mf_finder *finder = scratch;
  for (int32_t i = (int32_t)begin; i < end; ++i) {
    if (mf_norm(cloud->normals[i]) > 0)
      continue;
    if (f->neighbors <= cloud->link_count) {
      const int32_t *links = mf_links_of(cloud, i);
      const double radius = mf_distance(mf_site(cloud, links[f->neighbors - 1]), mf_site(cloud, i));
      cloud->normals[i] = fit_plane(cloud, i, links, f->neighbors, radius * radius);
    } else {
      mf_find_around(finder, mf_site(cloud, i), f->neighbors + 1);
      cloud->normals[i] =
          fit_plane(cloud, i, finder->hits.index, finder->hits.count, finder->farthest2);
      /* The nearest few would get much the same from so many neighbours. */
      for (int k = 0; f->is_automatic && k < f->neighbors / 16 - 2 && k < cloud->link_count; ++k) {
        const int32_t other = mf_links_of(cloud, i)[k];
        if (other > i && other < end && mf_norm(cloud->normals[other]) == 0)
          cloud->normals[other] = cloud->normals[i];
      }
    }
  }
}

bool mf_cloud_fit_normals(mf_context *context, mf_cloud *cloud, int neighbors) {
  fitting f = {cloud, neighbors ? neighbors : mf_neighbors_for_noise(cloud, 12), neighbors == 0};
  return mf_parallel_for(context, (mf_loop){cloud->tree.count, 1024, &f, prepare, fit_range});
}

bool mf_cloud_orient_estimates(mf_context *context, mf_cloud *cloud) {
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.85);
  const bool ok = mf_orient_normals(context, cloud, NULL, &(int64_t){0});
  mf_enter_span(context, span, 0.85, 1);
  return ok && (mf_is_outline(cloud) || mf_correct_normals_by_winding(context, cloud));
}
