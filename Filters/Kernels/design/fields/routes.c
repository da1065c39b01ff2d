/* One ridge or valley, by Dijkstra's method. A site is reached twice, with different signatures,
 * which is enough to find the shortest walk whose signature is not 0. */
#include "design/fields/routing.h"

#include "base/containers/hash.h"
#include "base/containers/heap.h"
#include "base/containers/sets.h"

enum { MOST_LEGS = 12 };

/* The least slope along a route, over its mean: where it follows the guide, and where it cannot. */
static const double GENTLE = 0.02, STEEP = 0.5;

typedef struct {
  int32_t site, before; /* the visit that it comes from, or -1 */
  uint64_t signature;
} visit;

typedef struct {
  const mf_router *r;
  const double *guide;
  mf_site_role role;
  double sense, start_value;
  int32_t start;
  MF_LIST(int32_t) path; /* from the start, without the site that it joins */
  int32_t *hops;         /* to the nearest site that is not free */
  int32_t *queue;        /* for those, and then each site's first visit, or one of these: */
  MF_LIST(visit) visits;
  mf_heap heap;
} search;

enum { UNVISITED = -1, FINISHED = -2 };

static void measure_clearance(const search *s) {
  const mf_designer *d = s->r->d;
  int32_t queued = 0;
  for (int32_t v = 0; v < mf_size_of(d->l); ++v)
    if ((s->hops[v] = s->r->roles[v] == MF_FREE ? INT32_MAX : 0) == 0)
      s->queue[queued++] = v;
  const mf_cells *cells = &d->l->triangles;
  for (int32_t done = 0; done < queued; ++done)
    for (int32_t v = s->queue[done], k = 3 * cells->starts[v]; k < 3 * cells->starts[v + 1]; ++k) {
      const int32_t other = mf_corners_of(cells, cells->around[k / 3])[k % 3];
      if (s->hops[other] == INT32_MAX)
        s->hops[s->queue[queued++] = other] = s->hops[v] + 1;
    }
}

static bool may_join(const search *s, visit v) {
  const mf_router *r = s->r;
  const double top = s->role == MF_HIGH, least = r->style.headroom * fabs(top - s->start_value);
  return r->roles[v.site] == s->role && r->leads_on[v.site] &&
         s->sense * (mf_fixed_value(r->d, v.site) - s->start_value) > least &&
         (s->role == MF_LOW || v.signature != 0 ||
          mf_set_of(r->ridge_sets, v.site) != mf_set_of(r->ridge_sets, s->start));
}

static bool is_new(const search *s, visit v) {
  const int32_t first = s->queue[v.site];
  return first == UNVISITED || (first >= 0 && s->visits.items[first].signature != v.signature);
}

static void spread(mf_context *context, search *s, mf_heap_entry from) {
  const mf_laplacian *l = s->r->d->l;
  const visit own = s->visits.items[from.item];
  const double wide = 0.1 * sqrt(mf_size_of(l)); /* in edges: routes this far apart look best */
  for (int32_t k = l->triangles.starts[own.site]; k < l->triangles.starts[own.site + 1]; ++k) {
    const int32_t t = l->triangles.around[k], *corners = mf_corners_of(&l->triangles, t);
    const int at = corners[1] == own.site ? 1 : 2 * (corners[2] == own.site);
    for (int turn = 1; turn < 3; ++turn) {
      const int to = (at + turn) % 3, faced = 3 - at - to;
      const visit next = {corners[to], from.item,
                          s->role == MF_HIGH ? own.signature ^ s->r->signatures[3 * t + faced] : 0};
      if (s->r->roles[next.site] == MF_FREE ? !is_new(s, next) : !may_join(s, next))
        continue;
      const double hops = fmax(1, s->hops[next.site]);
      const bool is_against = s->sense * (s->guide[next.site] - s->guide[own.site]) < -1e-9;
      const double cost = l->sides[t].opposite[faced] *
                          (1 + wide / hops + s->r->style.crowding / (hops * hops)) *
                          (is_against ? s->r->style.against_slope : 1) *
                          (1 + 1e-4 * mf_hash_uniform((uint64_t)next.site)); /* breaks ties */
      if (MF_PUSH(context, s->visits, next))
        mf_heap_push(context, &s->heap,
                     (mf_heap_entry){from.key + cost, (int32_t)s->visits.count - 1});
    }
  }
}

/* From the path's last site. Returns the visit at which it joins, or -1. */
static int32_t find_walk(mf_context *context, search *s) {
  measure_clearance(s);
  memset(s->queue, UNVISITED, sizeof *s->queue * (size_t)mf_size_of(s->r->d->l));
  s->visits.count = s->heap.count = 0;
  if ((s->role == MF_LOW || mf_sign_edges(context, s->r)) &&
      MF_PUSH(context, s->visits, (visit){s->path.items[s->path.count - 1], -1, 0}))
    spread(context, s, (mf_heap_entry){0, 0});
  while (s->heap.count > 0 && !mf_failed(context)) {
    const mf_heap_entry next = mf_heap_pop(&s->heap);
    const visit v = s->visits.items[next.item];
    if (s->r->roles[v.site] != MF_FREE)
      return next.item;
    if (is_new(s, v)) {
      s->queue[v.site] = s->queue[v.site] == UNVISITED ? next.item : FINISHED;
      spread(context, s, next);
    }
  }
  return -1;
}

/* Adds a walk to the path. One that returns to a site, around a handle, is added only up to the
 * middle of that loop, and this is false: the way back has to pass beside the way out. */
static bool add_walk(mf_context *context, search *s, int32_t last) {
  int32_t length = 0;
  for (int32_t i = s->visits.items[last].before; i > 0; i = s->visits.items[i].before)
    ++length;
  const int64_t first = s->path.count;
  if (!MF_RESIZE(context, s->path, first + length))
    return false;
  for (int32_t i = s->visits.items[last].before; i > 0; i = s->visits.items[i].before)
    s->path.items[first + --length] = s->visits.items[i].site;
  const int64_t whole = s->path.count;
  for (int64_t i = first; i < s->path.count; ++i) {
    const int32_t site = s->path.items[i];
    if (s->hops[site] < 0)
      s->path.count = (i - s->hops[site]) / 2 + 1;
    s->hops[site] = (int32_t)-i;
  }
  for (int64_t i = first; i < s->path.count; ++i)
    s->r->roles[s->path.items[i]] = (unsigned char)s->role;
  return s->path.count == whole;
}

/* Strictly monotone values, as near to the guide's as that allows. */
static void constrain_path(mf_context *context, const search *s, int32_t target, int32_t end) {
  mf_designer *d = s->r->d;
  const int32_t *path = s->path.items;
  const double from = s->sense * s->start_value, to = s->sense * mf_fixed_value(d, end);
  double length = 0, highest = from, dip = 0;
  for (int64_t i = 0; i < s->path.count; ++i) {
    length += mf_distance(mf_site(&d->l->cloud, path[i]),
                          mf_site(&d->l->cloud, i + 1 < s->path.count ? path[i + 1] : end));
    highest = fmax(highest, s->sense * s->guide[path[i]]);
    dip = fmax(dip, highest - s->sense * s->guide[path[i]]);
  }
  const double slope = fmax(GENTLE, fmin(STEEP, 10 * dip / (to - from))) * (to - from) / length;
  double value = from;
  for (int64_t i = 1; i < s->path.count; ++i) {
    const double step =
        mf_distance(mf_site(&d->l->cloud, path[i - 1]), mf_site(&d->l->cloud, path[i]));
    length -= step;
    value = fmin(fmax(s->sense * s->guide[path[i]], value + slope * step), to - slope * length);
    mf_fix_site(context, d, target, path[i], s->sense * value);
  }
  for (int64_t i = 0; i < s->path.count; ++i)
    s->r->leads_on[path[i]] = true;
}

bool mf_route_from(mf_context *context, const mf_router *r, const double *guide, int32_t target,
                   int32_t start) {
  const mf_site_role role = (mf_site_role)r->roles[start];
  search s = {r,
              guide,
              role,
              role == MF_HIGH ? 1 : -1,
              mf_fixed_value(r->d, start),
              start,
              .hops = mf_allocate(context, mf_size_of(r->d->l), sizeof(int32_t[2]))};
  int32_t last = -1;
  bool is_done = false;
  if (s.hops && MF_PUSH(context, s.path, start)) {
    s.queue = s.hops + mf_size_of(r->d->l);
    for (int leg = 0; leg < MOST_LEGS && !is_done && (last = find_walk(context, &s)) >= 0; ++leg)
      is_done = add_walk(context, &s, last);
  }
  if (is_done)
    constrain_path(context, &s, target, s.visits.items[last].site);
  for (int64_t i = 1; !is_done && i < s.path.count; ++i)
    r->roles[s.path.items[i]] = MF_FREE;
  free(s.hops), free(s.path.items), free(s.visits.items), free(s.heap.items);
  return is_done;
}
