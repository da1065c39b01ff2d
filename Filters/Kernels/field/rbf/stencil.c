#include "field/rbf/stencil.h"

void mf_stencil_prepare(mf_context *context, mf_arena **arena, int rank, int capacity,
                        mf_stencil *stencil) {
  stencil->rank = rank;
  mf_list_monomials(rank, stencil->monomials);
  stencil->site = mf_arena_take(context, arena, capacity, sizeof(int32_t));
  for (int a = 0; a < 3; ++a)
    stencil->x[a] = mf_arena_take(context, arena, mf_padded(capacity), sizeof(double));
}

void mf_stencil_gather(mf_stencil *stencil, const mf_tree *tree) {
  for (int a = 0; a < stencil->rank; ++a) {
    const double centre = stencil->centre[a], zoom = stencil->zoom;
    for (int i = 0; i < stencil->count; ++i)
      stencil->x[a][i] = (tree->x[a][stencil->site[i]] - centre) * zoom;
  }
}

void mf_stencil_set_use(mf_stencil *stencil, const mf_box *region, const mf_box *bounds) {
  for (int a = 0; a < 3; ++a) {
    const double centre = stencil->centre[a];
    stencil->use.lo[a] = (mf_greater(region->lo[a], bounds->lo[a]) - centre) * stencil->zoom;
    stencil->use.hi[a] = (mf_lesser(region->hi[a], bounds->hi[a]) - centre) * stencil->zoom;
  }
}
