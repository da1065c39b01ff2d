#include "surface/meshing/rim.h"

/* Around an inner vertex each neighbour follows it in one triangle and precedes it in another, so
 * these sums of their numbers cancel. On a rim from b to a they leave a - b and a^2 - b^2. */
typedef struct {
  int64_t numbers, squares;
} balance;

static balance *balance_neighbors(mf_context *context, const mf_mesh *mesh) {
  balance *sums = mf_allocate_zeroed(context, mesh->points.count, sizeof *sums);
  for (int64_t i = 0; sums && i < mesh->corners.count; ++i) {
    const int64_t a = mf_point_after(mesh, i), b = mf_point_before(mesh, i);
    sums[mesh->corners.items[i]].numbers += a - b;
    sums[mesh->corners.items[i]].squares += a * a - b * b;
  }
  return sums;
}

bool mf_mark_rim(mf_context *context, const mf_mesh *mesh, unsigned char *on_rim) {
  balance *sums = balance_neighbors(context, mesh);
  for (int64_t i = 0; sums && i < mesh->points.count; ++i)
    on_rim[i] = sums[i].numbers != 0 || sums[i].squares != 0;
  free(sums);
  return sums != NULL;
}

int32_t *mf_link_rims(mf_context *context, const mf_mesh *mesh) {
  balance *sums = balance_neighbors(context, mesh);
  int32_t *next = sums ? mf_allocate(context, mesh->points.count, sizeof *next) : NULL;
  for (int64_t i = 0; next && i < mesh->points.count; ++i) {
    const balance s = sums[i];
    next[i] = s.numbers ? (int32_t)((s.squares / s.numbers + s.numbers) / 2) : -1;
  }
  free(sums);
  return next;
}

static bool drops_any(mf_context *context, const mf_team *team, const mf_mesh *mesh,
                      const unsigned char *keep) {
  return mf_team_any(context, team, memchr(keep, 0, (size_t)mesh->points.count) != NULL);
}

static bool remove_pinches(mf_context *context, const mf_team *team, mf_mesh *mesh,
                           unsigned char *keep) {
  typedef struct {
    int32_t count, after[14], before[14];
  } fan;
  for (bool pinched = true; pinched && mf_mark_rim(context, mesh, keep);) {
    int32_t *place = mf_allocate(context, mesh->points.count, sizeof *place), rim = 0;
    for (int64_t i = 0; place && i < mesh->points.count; ++i)
      place[i] = keep[i] ? rim++ : -1;
    fan *fans = place ? mf_allocate_zeroed(context, rim, sizeof *fans) : NULL;
    const int64_t *c = mesh->corners.items;
    for (int64_t i = 0; fans && i < mesh->corners.count; ++i) {
      fan *f = place[c[i]] >= 0 ? &fans[place[c[i]]] : NULL;
      if (f && f->count < 14)
        f->after[f->count] = (int32_t)mf_point_after(mesh, i),
        f->before[f->count++] = (int32_t)mf_point_before(mesh, i);
    }
    for (int64_t i = 0; fans && i < mesh->points.count; ++i) {
      const fan *f = place[i] >= 0 ? &fans[place[i]] : &(fan){0};
      int starts = f->count;
      for (int j = 0; j < f->count * f->count; ++j)
        starts -= f->after[j / f->count] == f->before[j % f->count];
      keep[i] = starts < 2;
    }
    free(place);
    free(fans);
    pinched = !mf_failed(context) && (!team || mf_check_seams(context, team, mesh, keep)) &&
              drops_any(context, team, mesh, keep) && mf_mesh_keep_points(context, mesh, keep);
  }
  return !mf_failed(context);
}

bool mf_cut_mesh(mf_context *context, const mf_team *team, mf_mesh *mesh, unsigned char *keep) {
  return drops_any(context, team, mesh, keep)
             ? mf_mesh_keep_points(context, mesh, keep) && remove_pinches(context, team, mesh, keep)
             : !mf_failed(context);
}
