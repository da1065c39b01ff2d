#include "contour/rim.h"

/* Around an inner vertex each neighbour follows it in one triangle and precedes it in another, so
 * the sums of the neighbours' hashes cancel. */
bool mf_mark_rim(mf_context *context, const mf_mesh *mesh, unsigned char *on_rim) {
  uint64_t *balance = mf_allocate_zeroed(context, mesh->points.count, sizeof *balance);
  const int64_t *c = mesh->corners.items;
  for (int64_t i = 0; balance && i < mesh->corners.count; ++i) {
    const int64_t base = i - i % 3;
    const uint64_t after = (uint64_t)c[base + (i + 1) % 3],
                   before = (uint64_t)c[base + (i + 2) % 3];
    balance[c[i]] += after * after * 0x9E3779B97F4A7C15U + after -
                     before * before * 0x9E3779B97F4A7C15U - before;
  }
  for (int64_t i = 0; balance && i < mesh->points.count; ++i)
    on_rim[i] = balance[i] != 0;
  free(balance);
  return balance != NULL;
}

static bool remove_pinches(mf_context *context, mf_mesh *mesh, unsigned char *keep) {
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
        f->after[f->count] = (int32_t)c[i - i % 3 + (i + 1) % 3],
        f->before[f->count++] = (int32_t)c[i - i % 3 + (i + 2) % 3];
    }
    pinched = false;
    for (int64_t i = 0; fans && i < mesh->points.count; ++i) {
      const fan *f = place[i] >= 0 ? &fans[place[i]] : &(fan){0};
      int starts = f->count;
      for (int j = 0; j < f->count * f->count; ++j)
        starts -= f->after[j / f->count] == f->before[j % f->count];
      keep[i] = starts < 2;
      pinched |= starts >= 2;
    }
    free(place);
    free(fans);
    pinched = pinched && mf_mesh_keep_points(context, mesh, keep);
  }
  return !mf_failed(context);
}

bool mf_cut_mesh(mf_context *context, mf_mesh *mesh, unsigned char *keep) {
  return !memchr(keep, 0, (size_t)mesh->points.count) ||
         (mf_mesh_keep_points(context, mesh, keep) && remove_pinches(context, mesh, keep));
}
