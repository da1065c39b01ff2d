/* The Laplacians of Patane and Falcidieno, 2.2. With weights W and their row sums D, the problem is
 * (D - W) v = mu D v. Both sides are scaled so that its eigenvalues tend to those of the surface.
 */
#include "surface/laplacian/laplacian.h"

#include "base/containers/quantile.h"
#include "base/parallel.h"

enum { NEIGHBORS = 48 };

typedef struct {
  const mf_cloud *cloud;
  int neighbors;
  mf_link *links; /* [site][neighbors], with squared lengths */
} job;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  return mf_finder_create(context, arena, ((const job *)self)->cloud, NEIGHBORS + 1);
}

static void link_range(mf_context *context, void *self, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  mf_finder *finder = memory;
  for (int32_t site = (int32_t)begin; site < end; ++site) {
    mf_find_around(finder, mf_site(j->cloud, site), j->neighbors + 1);
    for (int k = 0, count = 0; count < j->neighbors; ++k) {
      const int32_t other = finder->hits.index[k];
      if (other != site)
        j->links[(int64_t)site * j->neighbors + count++] = (mf_link){
            {site, other}, pow(mf_distance(mf_site(j->cloud, site), mf_site(j->cloud, other)), 2)};
    }
  }
}

/* The squared width at which a typical site's farthest neighbour has a weight of 2%. */
static double choose_width2(const job *j) {
  enum { TRIED = 512 };
  double farthest[TRIED] = {0};
  for (int64_t i = 0; i < TRIED; ++i)
    for (int k = 0; k < j->neighbors; ++k)
      farthest[i] =
          fmax(farthest[i], j->links[i * j->cloud->tree.count / TRIED * j->neighbors + k].weight);
  return mf_quantile(farthest, TRIED, 0.5) / 4;
}

/* A site has a weight of 1 to itself, over its density squared if that is given. */
static void sum_rows(const mf_links *links, int32_t size, const double *density, double *sums) {
  for (int32_t site = 0; site < size; ++site)
    sums[site] = density ? 1 / (density[site] * density[site]) : 1;
  for (int64_t i = 0; i < 2 * links->count; ++i)
    sums[links->items[i / 2].ends[i % 2]] += links->items[i / 2].weight;
}

bool mf_link_by_distance(mf_context *context, bool corrects_density, mf_laplacian *l,
                         mf_links *links) {
  const int32_t size = mf_size_of(l);
  job j = {&l->cloud, size > NEIGHBORS ? NEIGHBORS : size - 1, NULL};
  double *density = MF_RESIZE(context, *links, (int64_t)size * j.neighbors)
                        ? mf_allocate(context, size, sizeof *density)
                        : NULL;
  j.links = links->items;
  if (density && mf_parallel_for(context, (mf_loop){size, 512, &j, prepare, link_range})) {
    /* A link is found from both ends. The floor keeps sparse parts attached. */
    const double width2 = choose_width2(&j);
    const int64_t listed = links->count;
    links->count = 0;
    for (const mf_link *link = j.links; link < j.links + listed; ++link)
      if (!l->is_cloud || !mf_are_stacked(&l->cloud, link->ends[0], link->ends[1]))
        j.links[links->count++] =
            (mf_link){{link->ends[0], link->ends[1]}, fmax(exp(-link->weight / width2), 1e-4) / 2};
    sum_rows(links, size, NULL, density);
    double area = 0, total = 0, moment = 0;
    for (int64_t i = 0; i < links->count; ++i) {
      const int32_t *ends = j.links[i].ends;
      j.links[i].weight /= corrects_density ? density[ends[0]] * density[ends[1]] : 1;
      moment += j.links[i].weight *
                pow(mf_distance(mf_site(&l->cloud, ends[0]), mf_site(&l->cloud, ends[1])), 2);
    }
    for (int32_t site = 0; site < size; ++site)
      area += l->areas[site];
    sum_rows(links, size, corrects_density ? density : NULL, l->areas);
    for (int32_t site = 0; site < size; ++site)
      total += l->areas[site];
    for (int32_t site = 0; site < size; ++site)
      l->areas[site] *= area / total;
    /* The coordinates' Dirichlet energies sum to twice the area. */
    for (int64_t i = 0; i < links->count; ++i)
      j.links[i].weight *= 2 * area / moment;
  }
  free(density);
  return !mf_failed(context);
}
