/* A site is smooth if enough of its neighbours lie with it on one smooth sheet. Large connected
 * sets of smooth or dense sites are surface, and so is what they lead on to. The rest are far
 * outliers. A near one is a rough site among smooth ones, which lies on none of their tangent
 * planes. */
#include "base/containers/sets.h"
#include "base/parallel.h"
#include "base/ties.h"
#include "surface/scan/scan.h"

/* A surface site vouches for another within this many spacings. Normals with at least this cosine
 * are much alike. */
static const double VOUCHING_DISTANCE = MF_OFF_TIES_10(3), MUCH_ALIKE = MF_OFF_TIES(0.9);

/* Outliers are sparse, so a site's area tells. It is dense below the first multiple of the usual
 * area. Neighbours are in one part if their areas are within the second ratio, and a surface
 * spreads to sites with up to the third multiple of its area. */
static const double DENSE_AREA = MF_OFF_TIES_10(2), SIMILAR_AREA = MF_OFF_TIES_10(3),
                    SPREAD_AREA = MF_OFF_TIES_10(4);

/* How far a sheet may bend away from a site's tangent plane, per unit of distance: the first slope
 * within a spacing, and the second at any distance. */
static const double NEAR_SLOPE = MF_OFF_TIES(0.1), SLOPE = MF_OFF_TIES(0.05);

enum { WIDE = 96, FEWEST_LEADS = 3 };
/* Clumps of outliers have fewer sites than the first. A small smooth object has at least the
 * second. */
enum { LARGE = 150, SMALL = 24 };
/* In a scan with a smaller share of far outliers, a site within a spacing of the surface is detail.
 */
static const double DIRTY_SHARE = 0.001;
/* The sine of the steepest angle at which a surface goes on to a sparse site. */
static const double SHALLOW = MF_OFF_TIES(0.45);
/* The cosine of the widest angle between the normals of neighbours on a smooth sheet. */
static const double ALIKE = MF_OFF_TIES(0.7);

typedef struct {
  const mf_cloud *cloud;
  bool *is_smooth, *is_surface;
  unsigned char *is_outlier;
  bool has_given_normals, is_dirty;
} sifting;

/* How far from a sheet a site at this distance may lie. */
static double tolerance(const mf_cloud *cloud, double spacing, double distance) {
  return NEAR_SLOPE * mf_lesser(spacing, distance) + SLOPE * distance +
         2.5 * cloud->noise * cloud->spacing;
}

/* True if at least so many of its links lie with a site on one smooth sheet. */
static bool agrees_with(const mf_cloud *cloud, int32_t site, int missing) {
  const mf_vector x = mf_site(cloud, site), normal = cloud->normals[site];
  const double spacing = sqrt(cloud->areas[site]);

  for (int k = 0; k < cloud->link_count && missing > 0; ++k) {
    const int32_t other = mf_links_of(cloud, site)[k];
    const mf_vector d = mf_minus(mf_site(cloud, other), x);
    const double cosine = mf_inner(normal, cloud->normals[other]);
    /* On a circular arc, the chord is at right angles to the sum of the normals. */
    const double rise =
        mf_inner(d, mf_along(normal, copysign(1, cosine), cloud->normals[other])) / 2;
    missing -= fabs(cosine) > ALIKE && fabs(rise) < tolerance(cloud, spacing, mf_norm(d));
  }
  return missing == 0;
}

static void judge_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const sifting *s = job;
  for (int32_t site = (int32_t)begin; site < end; ++site)
    s->is_smooth[site] = agrees_with(s->cloud, site, 3 * s->cloud->link_count / 4);
}

static bool is_candidate(const sifting *s, int32_t site) {
  return s->is_smooth[site] ||
         s->cloud->areas[site] < DENSE_AREA * s->cloud->spacing * s->cloud->spacing;
}

static bool find_large_parts(mf_context *context, const sifting *s) {
  const mf_cloud *cloud = s->cloud;
  const int32_t count = cloud->tree.count;
  int32_t *part = mf_sets_create(context, count);
  for (int32_t a = 0; part && a < count; ++a)
    for (int k = 0; is_candidate(s, a) && k < cloud->link_count / 2; ++k) {
      const int32_t b = mf_links_of(cloud, a)[k];
      if (part[a] != part[b] && is_candidate(s, b) &&
          cloud->areas[a] < SIMILAR_AREA * cloud->areas[b] &&
          cloud->areas[b] < SIMILAR_AREA * cloud->areas[a])
        mf_unite(part, a, b);
    }
  struct {
    int32_t all, smooth;
  } *sizes = part ? mf_allocate_zeroed(context, mf_sets_number(part, count), sizeof *sizes) : NULL;
  for (int32_t site = 0; sizes && site < count; ++site)
    ++sizes[part[site]].all, sizes[part[site]].smooth += s->is_smooth[site];
  for (int32_t site = 0; sizes && site < count; ++site) {
    const int32_t all = sizes[part[site]].all, smooth = sizes[part[site]].smooth;
    s->is_surface[site] = all >= LARGE || all > count / 10 + 1 ||
                          (all >= SMALL && all > count / 100) ||
                          (all >= SMALL && smooth > 0.8 * all &&
                           cloud->noise * cloud->spacing < 0.1 * sqrt(cloud->areas[site]));
  }
  free(part), free(sizes);
  return !mf_failed(context);
}

/* True if the surface's sites among the nearest ones continue through a site, if only roughly. */
static bool continues(const sifting *s, int32_t site) {
  const mf_cloud *cloud = s->cloud;
  int agreeing = 0;
  for (int k = 0; k < cloud->link_count / 2; ++k) {
    const int32_t other = mf_links_of(cloud, site)[k];
    const mf_vector d = mf_minus(mf_site(cloud, other), mf_site(cloud, site));
    const double rise = SHALLOW * mf_norm(d) + 1.5 * cloud->noise * cloud->spacing;
    agreeing += s->is_surface[other] && fabs(mf_inner(d, cloud->normals[other])) < rise &&
                fabs(mf_inner(d, cloud->normals[site])) < rise;
  }
  return agreeing >= cloud->link_count / 3;
}

/* Adds the sites that several of the surface's link to, until there are no more. Rough ones must be
 * about as dense as where their chain began, or the chain would run on through all the outliers. */
static bool spread(mf_context *context, const sifting *s) {
  const mf_cloud *cloud = s->cloud;
  const int32_t count = cloud->tree.count;
  struct {
    int32_t site;
    float area;
  } *queue = mf_allocate(context, count, sizeof *queue);
  unsigned char *leads = mf_allocate_zeroed(context, count, 1);
  int32_t end = 0;
  for (int32_t i = 0, round = 0; !mf_failed(context) && end < count && round < 4; ++round) {
    for (int32_t site = 0; site < count; ++site)
      if (round == 0 ? s->is_surface[site] : !s->is_surface[site] && continues(s, site))
        s->is_surface[queue[end].site = site] = true, queue[end++].area = (float)cloud->areas[site];
    for (; i < end && end < count; ++i)
      for (int k = 0; k < cloud->link_count; ++k) {
        const int32_t other = mf_links_of(cloud, queue[i].site)[k];
        const bool is_smooth = s->is_smooth[other];
        if (s->is_surface[other] ||
            !(is_smooth || (cloud->areas[other] < SPREAD_AREA * queue[i].area &&
                            ++leads[other] >= FEWEST_LEADS)))
          continue;
        s->is_surface[queue[end].site = other] = true;
        queue[end++].area = is_smooth ? (float)cloud->areas[other] : queue[i].area;
      }
  }
  free(queue), free(leads);
  return !mf_failed(context);
}

typedef struct {
  int smooth, holding; /* the smooth sites of the surface, and those whose planes hold a site */
} witnesses;

static witnesses ask(const sifting *s, int32_t site, const int32_t *others, int count) {
  const mf_cloud *cloud = s->cloud;
  witnesses found = {0};
  for (int k = 0; k < count; ++k) {
    const int32_t other = others[k];
    if (other == site || !s->is_smooth[other] || !s->is_surface[other])
      continue;
    const mf_vector d = mf_minus(mf_site(cloud, site), mf_site(cloud, other));
    const double spacing = sqrt(cloud->areas[other]), distance = mf_norm(d);
    ++found.smooth;
    const bool is_alike =
        !s->is_dirty || fabs(mf_inner(cloud->normals[site], cloud->normals[other])) > ALIKE;
    /* A clean scan has detail, and the rare far tail of its noise. */
    const double tail = s->is_dirty ? 0 : 3 * cloud->noise * cloud->spacing;
    found.holding += is_alike && distance < VOUCHING_DISTANCE * spacing + 2 * tail &&
                     fabs(mf_inner(d, cloud->normals[other])) <
                         tolerance(cloud, spacing, distance) + (s->is_dirty ? 0 : spacing + tail);
  }
  return found;
}

/* A clump hides the smooth sites from its members, which therefore look further. */
static bool hovers(const sifting *s, mf_finder *finder, int32_t site) {
  const mf_cloud *cloud = s->cloud;
  witnesses w = ask(s, site, mf_links_of(cloud, site), cloud->link_count);
  if (w.holding > 0 || (!s->is_dirty && agrees_with(cloud, site, 1)))
    return false;
  const bool is_among_smooth = 3 * w.smooth > 2 * cloud->link_count;
  if (is_among_smooth || !s->is_dirty)
    return is_among_smooth;
  mf_find_around(finder, mf_site(cloud, site), WIDE);
  w = ask(s, site, finder->hits.index, finder->hits.count);
  return w.holding == 0 && 2 * w.smooth > finder->hits.count;
}

/* Estimated normals have no sign yet. */
static double cosine_of(const sifting *s, mf_vector normal, int32_t site) {
  const double cosine = mf_inner(normal, s->cloud->normals[site]);
  return s->has_given_normals ? cosine : fabs(cosine);
}

/* The links of a site whose normals are much like this one, up to `most`. */
static int count_alike(const sifting *s, int32_t site, mf_vector normal, int most) {
  int count = 0;
  for (int k = 0; k < s->cloud->link_count && count < most; ++k)
    count += cosine_of(s, normal, mf_links_of(s->cloud, site)[k]) > MUCH_ALIKE;
  return count;
}

/* An outlier that happens to lie on the surface still has a normal that hardly any neighbour has,
 * while many of them share another. */
static bool has_stray_normal(const sifting *s, int32_t site) {
  const mf_cloud *cloud = s->cloud;
  const int few = cloud->link_count / 8, many = cloud->link_count / 2;
  if (count_alike(s, site, cloud->normals[site], few + 1) > few)
    return false;
  for (int k = 0; k < cloud->link_count; ++k)
    if (count_alike(s, site, cloud->normals[mf_links_of(cloud, site)[k]], many) == many)
      return true;
  return false;
}

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  return mf_finder_create(context, arena, ((const sifting *)job)->cloud, WIDE);
}

static void mark_range(mf_context *context, void *job, void *finder, int64_t begin, int64_t end) {
  (void)context;
  const sifting *s = job;
  for (int32_t site = (int32_t)begin; site < end; ++site)
    s->is_outlier[site] =
        !s->is_surface[site]
            ? s->is_dirty ||
                  ask(s, site, mf_links_of(s->cloud, site), s->cloud->link_count).holding == 0
            : (!s->is_smooth[site] && hovers(s, finder, site)) ||
                  (s->is_dirty && has_stray_normal(s, site));
}

unsigned char *mf_find_outliers(mf_context *context, const mf_cloud *cloud, bool has_given_normals,
                                bool *is_dirty) {
  const int32_t count = cloud->tree.count;
  sifting s = {cloud,
               mf_allocate(context, count, sizeof(bool)),
               mf_allocate(context, count, sizeof(bool)),
               mf_allocate(context, count, 1),
               has_given_normals,
               false};
  int32_t far = 0, found = 0;
  if (mf_parallel_for(context, (mf_loop){count, 4096, &s, NULL, judge_range}) &&
      find_large_parts(context, &s) && spread(context, &s))
    for (int32_t site = 0; site < count; ++site)
      far += !s.is_surface[site];
  s.is_dirty = *is_dirty |= far > 8 + DIRTY_SHARE * count;
  mf_enter_span(context, context->span, 1, 1);
  if (mf_parallel_for(context, (mf_loop){count, 4096, &s, prepare, mark_range}))
    for (int32_t site = 0; site < count; ++site)
      found += s.is_outlier[site];

  free(s.is_smooth), free(s.is_surface);
  /* Where most sites are rough, there is no telling. */
  if (found > 0 && found < count / 2 && count - found > MF_LINKS)
    return s.is_outlier;
  free(s.is_outlier);
  return NULL;
}
