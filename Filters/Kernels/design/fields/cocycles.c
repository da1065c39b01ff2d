/* The tree-cotree decomposition (Eppstein) of the surface, cut along its ridges and with a hole at
 * each minimum. Each edge in neither tree gets a random signature, and those of the cotree make
 * each triangle's sum 0. */
#include "design/fields/routing.h"

#include "base/containers/hash.h"
#include "base/containers/sets.h"

typedef struct {
  int32_t from, to;
} edge;

/* The side that a corner faces. */
static edge side_of(const mf_cells *cells, int32_t corner) {
  const int32_t *corners = mf_corners_of(cells, corner / 3);
  return (edge){corners[(corner + 1) % 3], corners[(corner + 2) % 3]};
}

bool mf_find_opposite_corners(mf_context *context, mf_router *r) {
  const mf_cells *cells = &r->d->l->triangles;
  r->opposites = mf_arena_take(context, &r->arena, 3 * cells->count, sizeof *r->opposites);
  for (int32_t corner = 0; r->opposites && corner < 3 * cells->count; ++corner) {
    const edge e = side_of(cells, corner);
    int found = 0;
    for (int32_t k = cells->starts[e.from]; k < cells->starts[e.from + 1]; ++k)
      for (int32_t other = 3 * cells->around[k]; other < 3 * cells->around[k] + 3; ++other) {
        const edge f = side_of(cells, other);
        if (other != corner &&
            ((f.from == e.from && f.to == e.to) || (f.from == e.to && f.to == e.from)))
          r->opposites[corner] = other, ++found;
      }
    r->opposites[corner] = found == 1 ? r->opposites[corner] : -1;
  }
  return r->opposites != NULL;
}

static bool is_ridge(const mf_router *r, edge e) {
  return (r->roles[e.from] == MF_HIGH || r->roles[e.from] == MF_AT_SADDLE) &&
         (r->roles[e.to] == MF_HIGH || r->roles[e.to] == MF_AT_SADDLE);
}

static bool is_cut(const mf_router *r, int32_t corner) {
  return r->opposites[corner] < 0 || is_ridge(r, side_of(&r->d->l->triangles, corner));
}

enum { UNSEEN = -2, ROOT = -1 };

/* Breadth first from the minima. `entries` gets the corner across which each triangle is entered.
 */
static void grow_cotree(const mf_router *r, int32_t *entries, int32_t *queue) {
  const mf_designer *d = r->d;
  const mf_cells *cells = &d->l->triangles;
  int32_t queued = 0;
  for (int32_t t = 0; t < cells->count; ++t)
    entries[t] = UNSEEN;
  for (const mf_target *w = d->targets.items; w < d->targets.items + d->targets.count; ++w) {
    const int32_t t = cells->around[cells->starts[w->site]];
    if (w->pick.type == MF_MINIMUM && entries[t] == UNSEEN)
      entries[queue[queued++] = t] = ROOT;
  }
  for (int32_t done = 0, spare = 0; done < cells->count; ++done) {
    for (; done == queued; ++spare)
      if (entries[spare] == UNSEEN)
        entries[queue[queued++] = spare] = ROOT;
    for (int32_t corner = 3 * queue[done]; corner < 3 * queue[done] + 3; ++corner)
      if (!is_cut(r, corner) && entries[r->opposites[corner] / 3] == UNSEEN)
        entries[queue[queued++] = r->opposites[corner] / 3] = r->opposites[corner];
  }
}

static void sign(const mf_router *r, int32_t corner, uint64_t signature) {
  r->signatures[corner] = r->signatures[r->opposites[corner]] = signature;
}

bool mf_sign_edges(mf_context *context, const mf_router *r) {
  const mf_cells *cells = &r->d->l->triangles;
  const int32_t sites = mf_size_of(r->d->l), corners = (int32_t)(3 * cells->count);
  int32_t *entries = mf_allocate(context, cells->count, sizeof(int32_t[2])),
          *tree = entries ? mf_sets_create(context, sites) : NULL;
  if (tree) {
    int32_t *queue = entries + cells->count;
    grow_cotree(r, entries, queue);
    memcpy(r->ridge_sets, tree, sizeof *tree * (size_t)sites);
    for (int32_t corner = 0; corner < corners; ++corner) {
      const edge e = side_of(cells, corner);
      r->signatures[corner] = 0;
      if (is_cut(r, corner))
        mf_unite(tree, e.from, e.to);
      if (is_ridge(r, e))
        mf_unite(r->ridge_sets, e.from, e.to);
    }
    for (int32_t corner = 0; corner < corners; ++corner) {
      const int32_t twin = r->opposites[corner];
      const edge e = side_of(cells, corner);
      if (twin < corner || is_cut(r, corner) || entries[corner / 3] == corner ||
          entries[twin / 3] == twin)
        continue;
      if (mf_set_of(tree, e.from) == mf_set_of(tree, e.to))
        sign(r, corner, (uint64_t)(0x1p53 * mf_hash_uniform((uint64_t)corner)));
      mf_unite(tree, e.from, e.to);
    }
    for (int64_t i = cells->count; i-- > 0;) {
      const uint64_t *own = r->signatures + 3LL * queue[i];
      if (entries[queue[i]] != ROOT)
        sign(r, entries[queue[i]], own[0] ^ own[1] ^ own[2]);
    }
  }
  free(entries), free(tree);
  return !mf_failed(context);
}
