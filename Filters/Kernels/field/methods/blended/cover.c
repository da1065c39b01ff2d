#include "field/methods/blended/cover.h"

#include "field/geometry/ranks.h"

#include <string.h>

void mf_cover_free(void *plan) {
  mf_cover *cover = plan;
  free(cover->cells);
  free(cover->patches);
  free(cover->trial_patches);
  free(cover->trial_numbers);
  free(cover->members);
  free(cover->cache);
  free(cover->predictions);
  mf_levels_free(&cover->levels);
  for (int a = 0; a < 3; ++a)
    free(cover->shared_x[a]);
  free(cover);
}

bool mf_cover_add_cell(mf_context *context, mf_cover *cover, const mf_box *box) {
  if (cover->cell_count == INT32_MAX)
    return mf_fail(context, MF_TOO_LARGE, "The samples need too many patches. Thin them out.");
  mf_cell *cells = mf_reserve(context, cover->cells, &cover->cell_capacity, cover->cell_count + 1,
                              sizeof *cells);
  if (!cells)
    return false;
  cover->cells = cells;
  cells[cover->cell_count++] = (mf_cell){.box = *box};
  return true;
}

bool mf_cover_split(mf_context *context, mf_cover *cover, int64_t cell, int axis, double position) {
  mf_box lower = cover->cells[cell].box, upper = lower;
  lower.hi[axis] = upper.lo[axis] = position;
  cover->cells[cell].child = (int32_t)cover->cell_count;
  cover->cells[cell].axis = axis;
  return mf_cover_add_cell(context, cover, &lower) && mf_cover_add_cell(context, cover, &upper);
}

/* Numbers the leaves depth first, so that patches that are close in memory are close in space. */
static void number_leaves(mf_cover *cover, mf_cell *cell, int depth) {
  cover->depth = depth > cover->depth ? depth : cover->depth;
  if (!cell->child) {
    cover->patches[cover->patch_count] = (mf_patch){.support = cell->box};
    cell->patch = (int32_t)cover->patch_count++;
    return;
  }
  number_leaves(cover, &cover->cells[cell->child], depth + 1);
  number_leaves(cover, &cover->cells[cell->child + 1], depth + 1);
}

bool mf_cover_make_patches(mf_context *context, mf_cover *cover) {
  cover->patches = mf_allocate_zeroed(context, (cover->cell_count + 1) / 2, sizeof(mf_patch));
  if (cover->patches)
    number_leaves(cover, cover->cells, 0);
  return cover->patches != NULL;
}

void mf_patch_set_support(mf_patch *patch, const mf_box *cell, const mf_box *root,
                          const double overlap[3]) {
  for (int a = 0; a < 3; ++a) {
    patch->support.lo[a] = cell->lo[a] > root->lo[a] ? cell->lo[a] - overlap[a] : -INFINITY;
    patch->support.hi[a] = cell->hi[a] < root->hi[a] ? cell->hi[a] + overlap[a] : INFINITY;
    patch->steepness[a] = overlap[a] > 0 ? 0.5 / overlap[a] : 1;
  }
}

bool mf_cell_matters(const mf_geometry *g, const mf_box *cell, const double overlap[3]) {
  if (!g->distribution)
    return true;
  mf_patch widest;
  mf_patch_set_support(&widest, cell, &g->box, overlap);
  const mf_box region = mf_box_clamped(&g->distribution->region, &g->box, &g->box);
  return !mf_box_is_empty(&region) && mf_boxes_meet(&widest.support, &region);
}

/* Returns the box of the supports under a cell. */
static mf_box gather_supports(const mf_cover *cover, mf_cell *cell) {
  if (!cell->child)
    return cover->patches[cell->patch].support;
  mf_box lower = gather_supports(cover, &cover->cells[cell->child]);
  const mf_box upper = gather_supports(cover, &cover->cells[cell->child + 1]);
  cell->lower_end = lower.hi[cell->axis];
  cell->upper_start = upper.lo[cell->axis];
  mf_box_join(&lower, &upper);
  return lower;
}

void mf_cover_finish(mf_cover *cover) {
  gather_supports(cover, cover->cells);
  for (int32_t p = 0; p < cover->patch_count; ++p) {
    cover->patches[p].centres_before = cover->centre_count;
    cover->centre_count += cover->patches[p].is_uneven ? 0 : cover->patches[p].count;
  }
}

bool mf_cover_load(const mf_geometry *geometry, const mf_patch *p, mf_stencil *stencil) {
  const mf_cover *cover = geometry->plan;
  const bool changes = !geometry->is_lattice || stencil->count == 0;
  stencil->count = stencil->centres = p->count;
  memcpy(stencil->centre, p->centre, sizeof p->centre);
  stencil->zoom = p->zoom;
  if (!geometry->is_lattice) {
    memcpy(stencil->site, cover->members + (p - cover->patches) * cover->capacity,
           sizeof(int32_t) * (size_t)p->count);
    mf_stencil_gather(stencil, &geometry->tree);
  } else if (changes) {
    for (int a = 0; a < 3; ++a)
      memcpy(stencil->x[a], cover->shared_x[a], sizeof(double) * (size_t)p->count);
  }
  return changes;
}

bool mf_cover_load_for_fit(const mf_geometry *geometry, const mf_patch *p, mf_stencil *stencil) {
  const mf_cover *cover = geometry->plan;
  const bool changed = mf_cover_load(geometry, p, stencil);
  stencil->interpolated = p->interpolated;
  stencil->scored = p->scored;
  stencil->growth = geometry->options.tuning.growth;
  if (!geometry->is_lattice) {
    stencil->use = mf_stencil_box(stencil, &p->support, &geometry->box);
    return changed;
  }
  for (int i = 0; i < p->count; ++i)
    stencil->site[i] = p->corner + cover->members[i];
  if (changed) {
    stencil->use = mf_box_empty();
    for (int i = 0; i < p->count; ++i)
      mf_box_add(&stencil->use, (double[3]){stencil->x[0][i], stencil->x[1][i], stencil->x[2][i]});
  }
  return changed;
}
