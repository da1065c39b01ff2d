/* The ridges and valleys of all picked saddles. */
#include "design/fields/routing.h"

#include "base/containers/sort.h"

/* The first looks best. The others are tried where it finds no room, as in thin handles. */
static const mf_route_style styles[] = {
    {3, 30, 0.1, 0}, {1, 300, 0, 2}, {1, 300, 0, 0}, {3, 300, 0, 2}, {1, 30, 0, 1}};

/* Drops all but the first so many constraints. */
static void start_over(const mf_router *r, int64_t known) {
  mf_designer *d = r->d;
  while (d->constraints.count > known)
    d->places[d->constraints.items[--d->constraints.count].site] = 0;
  memset(r->roles, MF_FREE, (size_t)mf_size_of(d->l));
  memset(r->leads_on, 0, (size_t)mf_size_of(d->l));
  for (const mf_constraint *c = d->constraints.items;
       c < d->constraints.items + d->constraints.count; ++c) {
    const mf_target *w = &d->targets.items[c->target];
    const bool is_saddle = w->pick.type == MF_SADDLE_1;
    const bool is_high =
        is_saddle ? c->value > mf_fixed_value(d, w->site) : w->pick.type == MF_MAXIMUM;
    r->roles[c->site] = is_saddle && c->site == w->site ? MF_AT_SADDLE : is_high ? MF_HIGH : MF_LOW;
    r->leads_on[c->site] = !is_saddle;
  }
}

/* From each neighbour that is an extremum of the saddle's ring. Returns how many remain extrema. */
static int route_saddle(mf_context *context, const mf_router *r, const double *guide,
                        int32_t target, mf_site_role role, int32_t *ring) {
  const mf_designer *d = r->d;
  const double sense = role == MF_HIGH ? 1 : -1;
  mf_order_ring(d->star, d->targets.items[target].site, ring);
  const int count = d->star->count;
  int left = 0;
  for (int i = 0; i < count && !mf_failed(context); ++i) {
    const int k = (i + r->style.first * count / 4) % count;
    const double own = sense * mf_fixed_value(d, ring[k]);
    if (r->roles[ring[k]] == role && !r->leads_on[ring[k]] &&
        own > sense * mf_fixed_value(d, ring[(k + 1) % count]) &&
        own > sense * mf_fixed_value(d, ring[(k + count - 1) % count]))
      left += !mf_route_from(context, r, guide, target, ring[k]);
  }
  return left;
}

/* By Euler's formula, the extrema that must be added. */
static int64_t count_forced(const mf_router *r) {
  const mf_designer *d = r->d;
  int64_t twice = 2LL * mf_size_of(d->l) - d->l->triangles.count;
  for (int64_t corner = 0; corner < 3 * d->l->triangles.count; ++corner)
    twice -= r->opposites[corner] < 0;
  for (const mf_target *w = d->targets.items; w < d->targets.items + d->targets.count; ++w)
    twice += w->pick.type == MF_SADDLE_1 ? 2 * w->pick.order : -2;
  return twice > 0 ? twice / 2 : 0;
}

/* Ridges from the highest saddle down, and valleys back up, so that each can join those before. */
static int64_t route_all(mf_context *context, const mf_router *r, const double *guide,
                         const int32_t *order, int32_t *ring) {
  const int64_t count = r->d->targets.count;
  int64_t left = 0;
  for (int64_t i = 0; i < 2 * count && mf_progress(context, 0); ++i) {
    const int32_t target = order[i < count ? i : 2 * count - 1 - i];
    if (r->d->targets.items[target].pick.type == MF_SADDLE_1)
      left += route_saddle(context, r, guide, target, i < count ? MF_HIGH : MF_LOW, ring);
  }
  return left;
}

bool mf_route_saddles(mf_context *context, const double *guide, mf_designer *d) {
  const int32_t sites = mf_size_of(d->l);
  const int64_t count = d->targets.count, known = d->constraints.count;
  mf_router r = {.d = d};
  r.roles = mf_arena_take(context, &r.arena, sites, 1);
  r.leads_on = mf_arena_take(context, &r.arena, sites, sizeof(bool));
  r.ridge_sets = mf_arena_take(context, &r.arena, sites, sizeof(int32_t));
  r.signatures = mf_arena_take(context, &r.arena, 3 * d->l->triangles.count, sizeof(uint64_t));
  int32_t *ring = mf_arena_take(context, &r.arena, d->star->room, sizeof *ring), *order = NULL;
  uint64_t *keys = mf_arena_take(context, &r.arena, count, sizeof *keys);
  if (!mf_failed(context) && mf_find_opposite_corners(context, &r)) {

    for (int64_t i = 0; i < count; ++i)
      keys[i] = mf_key_of(-mf_fixed_value(d, d->targets.items[i].site));
    order = mf_sort_order(context, keys, count);
  }
  enum { STYLES = sizeof styles / sizeof *styles };
  const int64_t forced = order ? count_forced(&r) : 0;
  int64_t fewest = INT64_MAX;
  for (int i = 0, best = 0; order && i <= STYLES && fewest > forced && !mf_failed(context); ++i) {
    r.style = styles[i < STYLES ? i : best];
    start_over(&r, known);
    const int64_t left = route_all(context, &r, guide, order, ring);
    if (left < fewest)
      fewest = left, best = i;
  }
  free(order);
  mf_arena_free(r.arena);
  return !mf_failed(context);
}
