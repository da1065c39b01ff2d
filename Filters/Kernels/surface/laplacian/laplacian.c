#include "surface/laplacian/laplacian.h"

#include "base/containers/sets.h"
#include "base/options.h"

struct mf_laplacian_options {
  mf_laplacian_weights weights;
  int consistent;
  const double *normals;
};

static const mf_laplacian_options defaults = {MF_WEIGHTS_COTANGENT, false, NULL};

MF_DEFINE_OPTIONS(mf_laplacian_options, defaults)
MF_DEFINE_SETTER(mf_laplacian_options, mf_laplacian_weights, weights)
MF_DEFINE_SETTER(mf_laplacian_options, int, consistent)
MF_DEFINE_SETTER(mf_laplacian_options, const double *, normals)

void mf_laplacian_destroy(mf_laplacian *l) {
  if (!l)
    return;
  mf_cloud_free(&l->cloud);
  mf_cells_free(&l->triangles);
  mf_sparse_free(&l->stiffness);
  mf_sparse_free(&l->mass);
  free(l->nearest);
  free(l->sides);
  free(l->areas);
  free(l->components);
  free(l);
}

static bool measure_sides(mf_context *context, mf_laplacian *l) {
  l->sides = mf_allocate(context, l->triangles.count, sizeof *l->sides);
  for (int64_t t = 0; l->sides && t < l->triangles.count; ++t)
    for (int c = 0; c < 3; ++c) {
      const int32_t *corners = mf_corners_of(&l->triangles, t);
      l->sides[t].opposite[c] = mf_distance(mf_site(&l->cloud, corners[(c + 1) % 3]),
                                            mf_site(&l->cloud, corners[(c + 2) % 3]));
    }
  return l->sides != NULL;
}

/* What mf_are_stacked reads. */
static void carry_over(mf_context *context, const mf_cloud *old, mf_cloud *cloud) {
  const double zoom = old->size / cloud->size;
  cloud->noise = old->noise, cloud->spacing = zoom * old->spacing;
  cloud->normals = mf_allocate(context, cloud->tree.count, sizeof *cloud->normals);
  cloud->areas = mf_allocate(context, cloud->tree.count, sizeof *cloud->areas);
  for (int32_t site = 0; !mf_failed(context) && site < cloud->tree.count; ++site) {
    const int32_t was = old->site[cloud->tree.source[site]];
    cloud->normals[site] = old->normals[was], cloud->areas[site] = zoom * zoom * old->areas[was];
  }
}

/* Makes the cloud again without the sites that have no triangle. */
static bool drop_lone_sites(mf_context *context, const mf_vector *points, mf_laplacian *l) {
  mf_arena *arena = NULL;
  bool *is_used = mf_arena_take(context, &arena, mf_size_of(l), sizeof *is_used);
  double *kept = mf_arena_take(context, &arena, l->given, sizeof *kept);
  int32_t *corners = l->triangles.corners;
  for (int64_t i = 0; is_used && i < 3 * l->triangles.count; ++i)
    is_used[corners[i]] = true;
  if (is_used && kept && memchr(is_used, false, (size_t)mf_size_of(l))) {
    mf_cloud old = l->cloud;
    for (int64_t i = 0; i < l->given; ++i)
      kept[i] = old.site[i] >= 0 && is_used[old.site[i]];
    if (mf_cloud_create(context, l->given, points, kept, &l->cloud))
      for (int64_t i = 0; i < 3 * l->triangles.count; ++i) {
        corners[i] = l->cloud.site[old.tree.source[corners[i]]];
        l->sides[i / 3].opposite[i % 3] *= old.size / l->cloud.size;
      }
    if (l->is_cloud && !mf_failed(context))
      carry_over(context, &old, &l->cloud);
    mf_cloud_free(&old);
  }
  mf_arena_free(arena);
  return !mf_failed(context);
}

static bool find_nearest_sites(mf_context *context, const mf_vector *points, mf_laplacian *l) {
  l->nearest = mf_sites_or_nearest(context, &l->cloud, l->given, points);
  for (int64_t i = 0; i < l->given; ++i)
    l->skipped += l->cloud.site[i] < 0;
  return !mf_failed(context);
}

/* Lengthens the sides of a sliver until it is a triangle with some area, and returns that (after
 * Sharp and Crane, A Laplacian for Nonmanifold Triangle Meshes). */
static double mollify(double side[3]) {
  const double sum = side[0] + side[1] + side[2];
  const double slack = sum - 2 * fmax(side[0], fmax(side[1], side[2]));
  const double added = fmax(0, 1e-7 * sum - slack), total = sum + 3 * added;
  double product = total;
  for (int c = 0; c < 3; ++c)
    product *= total - 2 * (side[c] += added);
  return sqrt(product) / 4;
}

/* Sets the areas, and lists each side with half the cotangent of the angle opposite it, or for the
 * mass with a twelfth of the area. */
static bool link_triangles(mf_context *context, mf_laplacian *l, bool for_mass, mf_links *links) {
  const double share = l->is_cloud ? 1.0 / 3 : 1;
  if (!MF_RESIZE(context, *links, 3 * l->triangles.count))
    return false;
  for (int64_t t = 0; t < l->triangles.count; ++t) {
    const int32_t *corners = mf_corners_of(&l->triangles, t);
    mf_sides sides = l->sides[t];
    const double area = mollify(sides.opposite), *s = sides.opposite;
    for (int c = 0, a = 1, b = 2; c < 3; ++c, a = b, b = c - 1) {
      const double weight =
          for_mass ? area / 12 : (s[a] * s[a] + s[b] * s[b] - s[c] * s[c]) / (8 * area);
      links->items[3 * t + c] = (mf_link){{corners[a], corners[b]}, share * weight};
      l->areas[corners[c]] += for_mass ? 0 : share * area / 3;
    }
  }
  return true;
}

static bool find_components(mf_context *context, const mf_links *links, mf_laplacian *l) {
  if (!(l->components = mf_sets_create(context, mf_size_of(l))))
    return false;
  for (int64_t i = 0; i < links->count; ++i)
    mf_unite(l->components, links->items[i].ends[0], links->items[i].ends[1]);
  l->component_count = mf_sets_number(l->components, mf_size_of(l));
  double *areas = mf_allocate_zeroed(context, l->component_count, sizeof *areas);
  for (int32_t site = 0; areas && site < mf_size_of(l); ++site)
    if ((areas[l->components[site]] += l->areas[site]) > (1 + 1e-9) * areas[l->largest])
      l->largest = l->components[site];
  free(areas);
  return !mf_failed(context);
}

static bool assemble(mf_context *context, const mf_laplacian_options *o, mf_laplacian *l) {
  const int32_t size = mf_size_of(l);
  const bool is_cotangent = o->weights == MF_WEIGHTS_COTANGENT;
  mf_links links = {0};
  l->areas = mf_allocate_zeroed(context, size, sizeof(double));
  if (l->areas && link_triangles(context, l, false, &links) &&
      (is_cotangent ||
       mf_link_by_distance(context, o->weights == MF_WEIGHTS_DIFFUSION, l, &links)) &&
      mf_sparse_of_links(context, size, &links, -1, &l->stiffness) &&
      find_components(context, &links, l)) {
    if (!o->consistent || !is_cotangent)
      mf_sparse_diagonal(context, size, l->areas, &l->mass);
    else if (link_triangles(context, l, true, &links))
      mf_sparse_of_links(context, size, &links, 1, &l->mass);
  }
  free(links.items);
  return !mf_failed(context);
}

static bool triangulate(mf_context *context, const double *points, const double *normals,
                        int64_t count, const int64_t *triangles, mf_laplacian *l) {
  const bool made =
      l->is_cloud
          ? mf_step(context, 0, 0.1) &&
                mf_cloud_create(context, l->given, (const mf_vector *)points, NULL, &l->cloud) &&
                mf_step(context, 0.1, 0.8) &&
                mf_find_local_triangles(context, (const mf_vector *)normals, l)
          : mf_step(context, 0, 0.8) &&
                mf_cells_weld(context, l->given, points, 3, count, triangles, &l->cloud,
                              &l->triangles) &&
                measure_sides(context, l);
  return made &&
         mf_require(context, l->triangles.count > 0, MF_INVALID_DATA,
                    "The input spans no surface: it has no triangle with three distinct points.");
}

mf_status mf_laplacian_create(mf_context *context, const mf_laplacian_options *options,
                              int64_t point_count, const double *points, int64_t triangle_count,
                              const int64_t *triangles, mf_laplacian **laplacian) {
  const mf_laplacian_options *o = options ? options : &defaults;
  if (!MF_BEGIN_MAKING(context, laplacian) ||
      !mf_require(context, (unsigned)o->weights <= MF_WEIGHTS_DIFFUSION, MF_INVALID_ARGUMENT,
                  "There is no Laplacian number %d.", (int)o->weights))
    return mf_end(context);
  mf_laplacian *l = mf_allocate_zeroed(context, 1, sizeof *l);
  if (l)
    l->given = point_count, l->is_cloud = triangle_count == 0,
    l->has_given_normals = o->normals != NULL;
  if (l && triangulate(context, points, o->normals, triangle_count, triangles, l) &&
      mf_step(context, 0.8, 0.8) && drop_lone_sites(context, (const mf_vector *)points, l) &&
      find_nearest_sites(context, (const mf_vector *)points, l) && mf_step(context, 0.8, 1) &&
      assemble(context, o, l) && mf_cells_link(context, mf_size_of(l), &l->triangles))
    *laplacian = l;
  else
    mf_laplacian_destroy(l);
  return mf_end(context);
}

int64_t mf_laplacian_size(const mf_laplacian *l) { return mf_size_of(l); }
int64_t mf_laplacian_component_count(const mf_laplacian *l) { return l->component_count; }
int64_t mf_laplacian_skipped_count(const mf_laplacian *l) { return l->skipped; }

void mf_laplacian_masses(const mf_laplacian *l, double *masses) {
  /* The point that stands for a site first counts those that share it. */
  const int32_t *site = l->cloud.site, *source = l->cloud.tree.source;
  memset(masses, 0, sizeof *masses * (size_t)l->given);
  for (int64_t i = 0; i < l->given; ++i)
    if (site[i] >= 0)
      ++masses[source[site[i]]];
  for (int32_t s = 0; s < mf_size_of(l); ++s)
    masses[source[s]] = l->areas[s] * l->cloud.size * l->cloud.size / masses[source[s]];
  for (int64_t i = 0; i < l->given; ++i)
    masses[i] = site[i] < 0 ? 0 : masses[source[site[i]]];
}

int32_t *mf_sites_of_points(mf_context *context, const mf_laplacian *l, const char *role,
                            int64_t count, const int64_t *points) {
  for (int64_t i = 0; i < count; ++i)
    if (!mf_require(context, points[i] >= 0 && points[i] < l->given, MF_INVALID_ARGUMENT,
                    "The %s point %lld does not exist. Use 0 to %lld.", role, (long long)points[i],
                    (long long)l->given - 1) ||
        !mf_require(context, l->cloud.site[points[i]] >= 0, MF_INVALID_ARGUMENT,
                    "The %s point %lld is not on the surface. Choose another.", role,
                    (long long)points[i]))
      return NULL;
  int32_t *sites = mf_allocate(context, count, sizeof *sites);
  for (int64_t i = 0; sites && i < count; ++i)
    sites[i] = l->cloud.site[points[i]];
  return sites;
}

double *mf_gather_sites(mf_context *context, const mf_laplacian *l, const double *values,
                        int64_t stride) {
  int32_t *counts = mf_allocate_zeroed(context, mf_size_of(l), sizeof *counts);
  double *means = counts ? mf_allocate_zeroed(context, mf_size_of(l), sizeof *means) : NULL;
  for (int64_t i = 0; means && i < l->given; ++i) {
    const int32_t site = l->cloud.site[i];
    if (site >= 0 && isfinite(values[i * stride]))
      means[site] += (values[i * stride] - means[site]) / ++counts[site];
  }
  for (int32_t site = 0; means && site < mf_size_of(l); ++site)
    means[site] = counts[site] ? means[site] : NAN;
  free(counts);
  return means;
}
