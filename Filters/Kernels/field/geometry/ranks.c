#include "field/geometry/ranks.h"

mf_distribution *mf_distribution_like(mf_context *context, const mf_distribution *like) {
  mf_distribution *distribution = like ? mf_allocate(context, 1, sizeof *distribution) : NULL;
  if (distribution)
    *distribution =
        (mf_distribution){like->team, like->resolution, like->wanted, .tile = like->tile};
  return distribution;
}

void mf_distribution_free(mf_distribution *distribution) {
  if (!distribution)
    return;
  mf_decomposition_close(&distribution->lattice);
  for (int h = 0; h < 2; ++h)
    mf_redistribution_step_close(&distribution->steps[h]);
  free(distribution);
}

int mf_steps_to_sites(const mf_geometry *g, mf_redistribution_step steps[2]) {
  if (!g->distribution) {
    steps[0] = (mf_redistribution_step){{0}, g->listed, g->site, g->sites, g->merges};
    return 1;
  }
  steps[0] = g->distribution->steps[0], steps[1] = g->distribution->steps[1];
  return g->distribution->step_count;
}

bool mf_move_to_sites(mf_context *context, const mf_geometry *g, mf_payload payload, double **means,
                      double **totals) {
  mf_redistribution_step steps[2];
  const int count = mf_steps_to_sites(g, steps);
  return mf_redistribute(context, steps, count, payload, means, totals);
}
