/* Each site's own Delaunay triangles (after Sharp and Crane, A Laplacian for Nonmanifold Triangle
 * Meshes). They are read off its Voronoi cell, which is cut out of its tangent plane by bisectors
 * in space, so that neighbours agree on a curved surface too. */
#include "surface/laplacian/laplacian.h"

#include "base/algebra/moments.h"
#include "base/containers/hash.h"
#include "base/parallel.h"
#include "base/ties.h"
#include "surface/cloud/normals.h"

/* Cosines between normals. One that agrees with fewer than two neighbours to the first is
 * unreliable, and is replaced by that of two neighbours which agree to the second. */
static const double ALIKE = MF_OFF_TIES(0.9), SAME = MF_OFF_TIES(0.95);

enum { GRAIN = 512, FEWEST = 24, MOST = 96, ROOM = MOST + 8 };

/* In spacings, the widest circle that may be empty. A wider one is a hole, or lies past a border.
 */
static const double WIDEST = MF_OFF_TIES_BY(2.5, 0.0137);

typedef struct {
  int32_t corners[3];
  mf_sides sides;
} triangle;

typedef MF_LIST(triangle) triangles;

typedef struct {
  const mf_cloud *cloud;
  triangles *found;   /* for each range */
  mf_vector *normals; /* the given ones, and then the others too */
} job;

/* A corner of the cell, and the neighbour whose bisector leads on from it, or -1. */
typedef struct {
  double x, y;
  int next;
} corner;

typedef struct {
  int count;
  corner corners[ROOM];
  mf_vector offsets[MOST + 1]; /* of the neighbours, in the tangent frame */
} cell;

/* Keeps the part where <corner, offset> <= limit. */
static void clip(cell *c, int neighbor, double limit) {
  const mf_vector d = c->offsets[neighbor];
  double beyond[ROOM], most = 0;
  for (int i = 0; i < c->count; ++i)
    most = mf_greater(most, beyond[i] = c->corners[i].x * d.x + c->corners[i].y * d.y - limit);
  if (most <= 0)
    return;
  corner kept[ROOM];
  int count = 0;
  for (int i = 0; i < c->count && count < ROOM - 1; ++i) {
    const int j = (i + 1) % c->count;
    const corner a = c->corners[i], b = c->corners[j];
    if (beyond[i] <= 0)
      kept[count++] = a;
    if ((beyond[i] <= 0) != (beyond[j] <= 0)) {
      const double t = beyond[i] / (beyond[i] - beyond[j]);
      kept[count++] = (corner){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y),
                               beyond[i] <= 0 ? neighbor : a.next};
    }
  }
  memcpy(c->corners, kept, sizeof *kept * (size_t)(c->count = count));
}

/* A slight power for each site breaks the ties of a lattice in the same way for all. */
static double power_of(const mf_cloud *cloud, int32_t site) {
  return 1e-6 * cloud->areas[site] * mf_hash_uniform((uint64_t)site);
}

static mf_vector normal_of(const mf_cloud *cloud, int32_t site, const int32_t *others, int count,
                           bool *is_on_line) {
  mf_moments moments = {0};
  double variances[3];
  for (int k = 0; k < count; ++k)
    mf_moments_add(&moments, 1, mf_minus(mf_site(cloud, others[k]), mf_site(cloud, site)));
  const mf_vector normal = mf_moments_normal(&moments, variances);
  *is_on_line = variances[1] <= 0.05 * variances[2];
  return normal;
}

/* Along a scan line the nearest samples span no plane, and more are needed. Beside a gap, those of
 * another sheet can tilt the plane far from that of all the nearest samples. */
static mf_vector mended_normal(mf_finder *finder, int32_t site) {
  const mf_cloud *cloud = finder->cloud;
  const int32_t *links = mf_links_of(cloud, site);
  bool is_on_line = false;
  normal_of(cloud, site, links, cloud->link_count < 12 ? cloud->link_count : 12, &is_on_line);
  mf_vector normal = cloud->normals[site];
  int alike = 0;
  for (int k = 0; k < cloud->link_count && k < 6; ++k)
    alike += fabs(mf_inner(normal, cloud->normals[links[k]])) > ALIKE;
  if (!is_on_line && alike < 2 && cloud->link_count > 2)
    for (int k = 2; k >= 0; --k)
      if (fabs(mf_inner(cloud->normals[links[k]], cloud->normals[links[(k + 1) % 3]])) > SAME)
        normal = cloud->normals[links[k]];
  for (int wanted = FEWEST; is_on_line && wanted <= MOST; wanted *= 2) {
    mf_find_around(finder, mf_site(cloud, site), wanted + 1);
    normal = normal_of(cloud, site, finder->hits.index, finder->hits.count, &is_on_line);
  }
  return normal;
}

static void mend_range(mf_context *context, void *self, void *finder, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  for (int32_t site = (int32_t)begin; site < end; ++site)
    if (mf_norm(j->normals[site]) == 0)
      j->normals[site] = mended_normal(finder, site);
}

/* True if no further neighbour could cut the cell. */
static bool make_cell(mf_finder *finder, int32_t site, int wanted, double radius, cell *c) {
  const mf_cloud *cloud = finder->cloud;
  const mf_vector centre = mf_site(cloud, site);
  mf_find_around(finder, centre, wanted + 1);
  const mf_vector normal = cloud->normals[site], u = mf_perpendicular(normal),
                  v = mf_cross(normal, u);
  /* Heights that the noise explains would only crumple the triangles. */
  const double noise = 3 * cloud->noise * sqrt(cloud->areas[site]);
  c->count = 4;
  for (int i = 0; i < 4; ++i)
    c->corners[i] = (corner){i % 3 ? radius : -radius, i < 2 ? -radius : radius, -1};
  for (int k = 0; k < finder->hits.count; ++k) {
    const int32_t other = finder->hits.index[k];
    const mf_vector d = mf_minus(mf_site(cloud, other), centre);
    const double height = mf_inner(d, normal),
                 trusted = cloud->noise > 0.02 ? fmax(0, fabs(height) - noise) : fabs(height);
    const mf_vector offset = c->offsets[k] =
        (mf_vector){mf_inner(d, u), mf_inner(d, v), copysign(trusted, height)};
    const double square = mf_inner(offset, offset),
                 power = power_of(cloud, site) - power_of(cloud, other);
    if (other != site && square > 0 && !mf_are_stacked(cloud, site, other))
      clip(c, k, (square + fmax(power, -square / 2)) / 2);
  }
  double farthest = 0;
  for (int i = 0; i < c->count; ++i)
    farthest = fmax(farthest, hypot(c->corners[i].x, c->corners[i].y));
  return 4 * farthest * farthest < finder->farthest2;
}

static void find_range(mf_context *context, void *self, void *memory, int64_t begin, int64_t end) {
  const job *j = self;
  mf_finder *finder = memory;
  cell c;
  for (int32_t site = (int32_t)begin; site < end; ++site) {
    const double radius = WIDEST * mf_trusted_spacing(j->cloud, site);
    for (int wanted = FEWEST; !make_cell(finder, site, wanted, radius, &c) && wanted < MOST;)
      wanted *= 2;
    for (int i = 0; i < c.count; ++i) {
      const int a = c.corners[(i + c.count - 1) % c.count].next, b = c.corners[i].next;
      if (a >= 0 && b >= 0 && a != b && hypot(c.corners[i].x, c.corners[i].y) < radius &&
          !mf_are_stacked(j->cloud, finder->hits.index[a], finder->hits.index[b]))
        (void)MF_PUSH(context, j->found[begin / GRAIN],
                      (triangle){{site, finder->hits.index[a], finder->hits.index[b]},
                                 {{mf_distance(c.offsets[a], c.offsets[b]), mf_norm(c.offsets[b]),
                                   mf_norm(c.offsets[a])}}});
    }
  }
}

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  return mf_finder_create(context, arena, ((const job *)self)->cloud, MOST + 1);
}

static void collect(mf_context *context, const job *j, int64_t ranges, mf_laplacian *l) {
  int64_t total = 0;
  for (int64_t range = 0; range < ranges; ++range)
    total += j->found[range].count;
  l->triangles = (mf_cells){.size = 3, .corners = mf_allocate(context, total, sizeof(int32_t[3]))};
  l->sides = mf_allocate(context, total, sizeof *l->sides);
  for (int64_t range = 0; range < ranges && !mf_failed(context); ++range)
    for (int64_t i = 0; i < j->found[range].count; ++i) {
      const triangle *t = &j->found[range].items[i];
      memcpy(l->triangles.corners + 3 * l->triangles.count, t->corners, sizeof t->corners);
      l->sides[l->triangles.count++] = t->sides;
    }
}

bool mf_find_local_triangles(mf_context *context, const mf_vector *normals, mf_laplacian *l) {
  const mf_span span = context->span;
  const int64_t ranges = (mf_size_of(l) + GRAIN - 1) / GRAIN;
  job j = {&l->cloud, mf_allocate_zeroed(context, ranges, sizeof *j.found), NULL};
  mf_enter_span(context, span, 0, 0.2);
  bool ok = j.found && mf_cloud_link(context, &l->cloud);
  mf_enter_span(context, span, 0.2, 0.4);
  for (int32_t site = 0; ok && normals && site < mf_size_of(l); ++site)
    l->cloud.normals[site] = mf_unit(normals[l->cloud.tree.source[site]]);
  j.normals = ok ? mf_duplicate(context, l->cloud.normals, mf_size_of(l), sizeof *j.normals) : NULL;
  ok = j.normals && mf_cloud_fit_normals(context, &l->cloud, 0);
  mf_enter_span(context, span, 0.4, 0.4);
  ok = ok && mf_parallel_for(context, (mf_loop){mf_size_of(l), GRAIN, &j, prepare, mend_range});
  free(l->cloud.normals), l->cloud.normals = j.normals;
  mf_enter_span(context, span, 0.4, 1);
  if (ok && mf_parallel_for(context, (mf_loop){mf_size_of(l), GRAIN, &j, prepare, find_range}))
    collect(context, &j, ranges, l);
  if (ok && l->cloud.noise > 0.45)
    mf_warn(context,
            "The points scatter about their surface by %.2f spacings, or fill a volume. "
            "Results on the surface will be poor.",
            l->cloud.noise);
  for (int64_t range = 0; j.found && range < ranges; ++range)
    free(j.found[range].items);
  free(j.found);
  return !mf_failed(context);
}
