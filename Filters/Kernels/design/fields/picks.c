#include "design/fields/design.h"

static const char *name_of(mf_critical_type type) {
  return type == MF_MINIMUM ? "minimum" : type == MF_MAXIMUM ? "maximum" : "saddle";
}

bool mf_order_ring(mf_star *star, int32_t site, int32_t *ring) {
  mf_star_load(star, site);
  int at = 0, edge = -1, count = 0;
  for (; count < star->count && star->edge_count == star->count && (at || !count); ++count) {
    int end = star->first[at];
    end = end >= 0 && end / 2 == edge ? star->next[end] : end;
    if (end < 0)
      return false;
    ring[count] = star->neighbors[at];
    edge = end / 2, at = star->ends[end + 1 - 2 * (end % 2)];
  }
  return count == star->count && at == 0 && count > 2;
}

static bool take_pick(mf_context *context, mf_pick pick, int32_t *owners, mf_designer *d) {
  const mf_status bad = MF_INVALID_ARGUMENT;
  const long long id = pick.point;
  const bool is_saddle = pick.type == MF_SADDLE_1;
  pick.order = is_saddle ? pick.order : 1;
  int32_t *found = mf_sites_of_points(context, d->l, name_of(pick.type), 1, &pick.point);
  const int32_t site = found ? *found : 0;
  free(found);
  if (mf_failed(context) ||
      !mf_require(context,
                  (is_saddle || pick.type == MF_MINIMUM || pick.type == MF_MAXIMUM) &&
                      pick.order >= 1 && pick.order <= 16,
                  bad, "Point %lld must be an extremum, or a saddle of multiplicity 1 to 16.", id))
    return false;
  if (owners[site]) {
    const mf_pick other = d->targets.items[owners[site] - 1].pick;
    return mf_require(context, other.type == pick.type && other.order == pick.order, bad,
                      "Point %lld is picked as a %s, and point %lld at the same place as a "
                      "different %s. Drop one of them.",
                      (long long)other.point, name_of(other.type), id, name_of(pick.type));
  }
  if (!mf_order_ring(d->star, site, owners + mf_size_of(d->l)) && is_saddle)
    return mf_fail(context, bad,
                   "The saddle at point %lld lies on a border, or where the mesh is no manifold. "
                   "Choose another point.",
                   id);
  for (int k = 0; k < d->star->count; ++k)
    if (owners[d->star->neighbors[k]])
      return mf_fail(context, bad,
                     "The picked points %lld and %lld are adjacent. Choose points that share no "
                     "edge, or subdivide the mesh.",
                     (long long)d->targets.items[owners[d->star->neighbors[k]] - 1].pick.point, id);
  owners[site] = (int32_t)d->targets.count + 1;
  return MF_PUSH(context, d->targets, (mf_target){pick, site, false});
}

bool mf_take_picks(mf_context *context, int64_t count, const mf_pick *picks, mf_designer *d) {
  /* For each site, 1 + its target; and then room for a ring. */
  int32_t *owners = mf_allocate_zeroed(context, mf_size_of(d->l) + d->star->room, sizeof *owners);
  for (int64_t i = 0; owners && i < count && !mf_failed(context); ++i)
    take_pick(context, picks[i], owners, d);
  free(owners);
  return !mf_failed(context);
}

/* The same for coincident points. Added points follow the given ones. */
static int64_t key_of(const mf_laplacian *l, int64_t point) {
  return point < l->given ? l->cloud.site[point] : point;
}

/* Counts the triangles at a site, and finds the corner there that faces the longest side. */
static int survey(const mf_laplacian *l, const mf_mesh *mesh, int32_t site, int64_t *widest) {
  int count = 0;
  double longest = -1;
  for (int64_t i = 0; i < mesh->corners.count; ++i) {
    if (key_of(l, mesh->corners.items[i]) != site)
      continue;
    const int64_t a = mf_point_after(mesh, i), b = mf_point_before(mesh, i);
    const int64_t p = key_of(l, a), q = key_of(l, b);
    if (p < 0 || q < 0 || p == q || p == site || q == site)
      continue;
    const double length = mf_distance(mesh->points.items[a], mesh->points.items[b]);
    if (length > longest * (1 + 1e-6))
      longest = length, *widest = i;
    ++count;
  }
  return count;
}

static bool split(mf_context *context, const mf_laplacian *l, int64_t a, int64_t b, mf_mesh *mesh) {
  const int64_t middle = mesh->points.count, p = key_of(l, a), q = key_of(l, b);
  const mf_vector position = mf_times(0.5, mf_plus(mesh->points.items[a], mesh->points.items[b]));
  for (int64_t i = 0, end = mesh->corners.count; i < end; ++i) {
    const int64_t from = key_of(l, mesh->corners.items[i]), next = mf_point_after(mesh, i);
    if ((from != p && from != q) || key_of(l, next) != p + q - from)
      continue;
    const int64_t apex = mf_point_before(mesh, i);
    mesh->corners.items[i - i % 3 + (i + 1) % 3] = middle;
    for (int c = 0; c < 3; ++c)
      if (!MF_PUSH(context, mesh->corners, (int64_t[3]){middle, next, apex}[c]))
        return false;
  }
  return MF_PUSH(context, mesh->points, position);
}

bool mf_refine_saddles(mf_context *context, const mf_designer *d, mf_mesh *mesh,
                       mf_numbers *parents) {
  for (const mf_target *w = d->targets.items; w < d->targets.items + d->targets.count; ++w) {
    const int32_t *starts = d->l->triangles.starts + w->site;
    const int needed = 2 * w->pick.order + 2;
    int64_t corner = 0;
    while (w->pick.type == MF_SADDLE_1 && starts[1] - starts[0] < needed &&
           survey(d->l, mesh, w->site, &corner) < needed) {
      const int64_t a = mf_point_after(mesh, corner), b = mf_point_before(mesh, corner);
      if (!split(context, d->l, a, b, mesh) || !MF_PUSH(context, *parents, a) ||
          !MF_PUSH(context, *parents, b))
        return false;
    }
  }
  return true;
}
