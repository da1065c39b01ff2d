#include "surface/meshing/trim.h"

#include "base/containers/sets.h"
#include "base/parallel.h"
#include "surface/meshing/rim.h"

typedef enum { TOO_FAR, UNSUPPORTED, SUPPORTED } standing;

typedef struct {
  const mf_cloud *cloud;
  mf_mesh *mesh;
  double hole_size;
  unsigned char *standings;
} trimming;

enum { NEIGHBORS = 10 };

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  return mf_finder_create(context, arena, ((const trimming *)job)->cloud, NEIGHBORS);
}

/* Most vertices need no search: the links of a site near the one before show their support. */
static bool is_plainly_supported(const trimming *t, mf_finder *finder, int64_t i) {
  const mf_cloud *cloud = t->cloud;
  const mf_vector x = t->mesh->points.items[i];
  bool is_sure = false;
  const int32_t site = mf_walk_towards(cloud, (int32_t)t->mesh->nearest[i - 1], x, &is_sure);
  const double depth = mf_spacings_from(cloud, site, x);
  t->mesh->nearest[i] = site, t->standings[i] = SUPPORTED;
  if (!is_sure || depth < 0.5 || depth > 1)
    return is_sure && depth < 0.5;
  finder->hits.count = cloud->link_count < NEIGHBORS ? cloud->link_count : NEIGHBORS;
  memcpy(finder->hits.index, mf_links_of(cloud, site),
         sizeof(int32_t) * (size_t)finder->hits.count);
  finder->hits.index[finder->hits.count - 1] = site;
  return mf_is_surrounded(finder, x, t->mesh->normals.items[i]);
}

static void judge_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const trimming *t = job;
  mf_finder *finder = scratch;
  for (int64_t i = begin; i < end; ++i) {
    const mf_vector x = t->mesh->points.items[i];
    if (i > begin && is_plainly_supported(t, finder, i))
      continue;
    const int nearest = mf_find_around(finder, x, NEIGHBORS);
    const int32_t site = finder->hits.index[nearest];
    const double distance = sqrt(finder->hits.distance2[nearest]),
                 spacing = mf_trusted_spacing(t->cloud, site);
    t->mesh->nearest[i] = site;
    bool in_band = false;
    for (int k = 0; k < finder->hits.count && !in_band; ++k)
      in_band = finder->hits.distance2[k] <=
                pow(t->hole_size * mf_trusted_spacing(t->cloud, finder->hits.index[k]), 2);
    if (!in_band)
      t->standings[i] = TOO_FAR;
    else
      t->standings[i] =
          distance < 0.5 * spacing || (distance < 1.5 * spacing &&
                                       mf_is_surrounded(finder, x, t->mesh->normals.items[i]))
              ? SUPPORTED
              : UNSUPPORTED;
  }
}

/* Regions without support stay only if the mesh closes around them: those are the filled holes. */
static bool cut_overhangs(mf_context *context, const trimming *t, unsigned char *keep) {
  const mf_mesh *mesh = t->mesh;
  int32_t *regions = mf_sets_create(context, mesh->points.count);
  const bool marked = regions && mf_mark_rim(context, mesh, keep);
  for (int64_t i = 0; marked && i < mesh->corners.count; ++i) {
    const int64_t a = mesh->corners.items[i], b = mf_point_after(mesh, i);
    if (t->standings[a] != SUPPORTED && t->standings[b] != SUPPORTED)
      mf_unite(regions, (int32_t)a, (int32_t)b);
  }
  for (int32_t i = 0; marked && i < mesh->points.count; ++i)
    keep[mf_set_of(regions, i)] |= keep[i] || t->standings[i] == TOO_FAR; /* for now: is open */
  for (int32_t i = (int32_t)mesh->points.count - 1; marked && i >= 0; --i)
    keep[i] = t->standings[i] == SUPPORTED || !keep[mf_set_of(regions, i)];
  free(regions);
  return marked;
}

/* Each sample votes for the component of the closest vertex to which it is the nearest sample. */
static bool remove_strays(mf_context *context, const trimming *t, unsigned char *keep) {
  mf_mesh *mesh = t->mesh;
  const int32_t count = mf_mesh_label(context, mesh), sites = t->cloud->tree.count;
  int32_t *closest = count >= 0 ? mf_allocate(context, sites, sizeof *closest) : NULL;
  int32_t *votes = closest ? mf_allocate_zeroed(context, count, sizeof *votes) : NULL, most = 0;
  for (int32_t site = 0; votes && site < sites; ++site)
    closest[site] = -1;
  for (int32_t i = 0; votes && i < mesh->points.count; ++i) {
    const mf_vector sample = mf_site(t->cloud, (int32_t)mesh->nearest[i]);
    int32_t *held = &closest[mesh->nearest[i]];
    if (*held < 0 ||
        mf_distance(mesh->points.items[i], sample) < mf_distance(mesh->points.items[*held], sample))
      *held = i;
  }
  for (int32_t site = 0; votes && site < sites; ++site)
    if (closest[site] >= 0 && ++votes[mesh->components[closest[site]]] > most)
      ++most;
  for (int64_t i = 0; votes && i < mesh->points.count; ++i)
    keep[i] = votes[mesh->components[i]] >= (most < 2 * MF_LINKS ? most : MF_LINKS);
  free(closest);
  free(votes);
  return !mf_failed(context) && mf_mesh_keep_points(context, mesh, keep);
}

bool mf_trim_surface(mf_context *context, const mf_cloud *cloud, double hole_size, mf_mesh *mesh) {
  const int64_t count = mesh->points.count;
  trimming t = {cloud, mesh, hole_size, mf_allocate(context, count, 1)};
  unsigned char *keep = mf_allocate(context, count, 1);
  mesh->nearest = mf_allocate(context, count, sizeof *mesh->nearest);
  const bool trimmed = mf_parallel_for(context, (mf_loop){count, 2048, &t, prepare, judge_range}) &&
                       cut_overhangs(context, &t, keep) && mf_cut_mesh(context, NULL, mesh, keep) &&
                       remove_strays(context, &t, keep);
  free(t.standings);
  free(keep);
  return trimmed;
}
