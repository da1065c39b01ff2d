#include "surface/cloud/ball.h"

void *mf_prepare_ball(mf_context *context, const void *job, mf_arena **arena) {
  (void)job;
  return mf_arena_take(context, arena, 1, sizeof(mf_ball));
}

void mf_fill_ball(const mf_cloud *cloud, const double *confidences, int32_t centre,
                  const mf_sites *sites, int most, mf_ball *ball) {
  ball->centre = mf_site(cloud, centre), ball->side = cloud->normals[centre];
  const int64_t stride = 1 + (sites->count - 1) / most;
  int count = 0;
  for (int64_t i = 0; i < sites->count; i += stride, ++count) {
    const int32_t site = sites->items[i];
    const mf_vector d = mf_minus(mf_site(cloud, site), ball->centre), n = cloud->normals[site];
    for (int a = 0; a < 3; ++a)
      ball->offsets[a][count] = MF_TRIPLE(d)[a], ball->normals[a][count] = MF_TRIPLE(n)[a];
    ball->weights[count] = cloud->areas[site] * (confidences ? confidences[site] : 1);
  }
  ball->count = count;
  memset(ball->weights + count, 0, sizeof(double[MF_PAD]));
}
