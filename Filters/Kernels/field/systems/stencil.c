#include "field/systems/stencil.h"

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

mf_box mf_stencil_box(const mf_stencil *stencil, const mf_box *region, const mf_box *bounds) {
  mf_box box;
  for (int a = 0; a < 3; ++a) {
    const double centre = stencil->centre[a];
    box.lo[a] = (mf_greater(region->lo[a], bounds->lo[a]) - centre) * stencil->zoom;
    box.hi[a] = (mf_lesser(region->hi[a], bounds->hi[a]) - centre) * stencil->zoom;
  }
  return box;
}

void mf_list_probes(const mf_box *box, int axis, double x[MF_PROBES]) {
  /* The corners, and points inside at which no polynomial of low degree is zero as well. */
  static const double shares[3][MF_PROBES] = {
      {0, 1, 0, 1, 0, 1, 0, 1, 0.13, 0.86, 0.31, 0.68, 0.49, 0.04, 0.95, 0.57},
      {0, 0, 1, 1, 0, 0, 1, 1, 0.47, 0.28, 0.93, 0.06, 0.55, 0.74, 0.65, 0.17},
      {0, 0, 0, 0, 1, 1, 1, 1, 0.91, 0.08, 0.22, 0.77, 0.52, 0.39, 0.63, 0.33}};
  const double lo = box->lo[axis], side = mf_box_side(box, axis);
  for (int i = 0; i < MF_PROBES; ++i)
    x[i] = lo + shares[axis][i] * side;
}
