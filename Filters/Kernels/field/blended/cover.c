#include "field/blended/cover.h"

#include <string.h>

/* See mf_stencil.growth. The corners of a box of random samples need about 5. */
static const double GROWTH = 8;

void mf_cover_free(void *plan) {
  mf_cover *cover = plan;
  free(cover->cells);
  free(cover->patches);
  free(cover->trials);
  free(cover->members);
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
  cover->patches = mf_allocate(context, (cover->cell_count + 1) / 2, sizeof(mf_patch));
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

/* Returns the box of the supports under a cell. */
static mf_box gather_supports(const mf_cover *cover, mf_cell *cell) {
  if (!cell->child)
    return cover->patches[cell->patch].support;
  mf_box lower = gather_supports(cover, &cover->cells[cell->child]);
  const mf_box upper = gather_supports(cover, &cover->cells[cell->child + 1]);
  cell->lower_end = lower.hi[cell->axis];
  cell->upper_start = upper.lo[cell->axis];
  mf_box_add(&lower, upper.lo);
  mf_box_add(&lower, upper.hi);
  return lower;
}

bool mf_cover_finish(mf_context *context, mf_geometry *geometry, mf_cover *cover) {
  gather_supports(cover, cover->cells);
  cover->trials = mf_allocate(context, cover->patch_count, sizeof(int32_t));
  if (!cover->trials)
    return false;
  int64_t scored = 0;
  for (int32_t p = 0; p < cover->patch_count; ++p) {
    mf_patch *patch = &cover->patches[p];
    patch->centres_before = cover->centre_count;
    cover->centre_count += patch->count;
    scored += patch->scored;
    if (patch->scored > 0)
      cover->trials[geometry->trials++] = p;
  }
  geometry->samples_per_trial = (double)scored / (double)geometry->trials;
  return true;
}

static const int32_t *members_of(const mf_geometry *geometry, int64_t patch) {
  const mf_cover *cover = geometry->plan;
  return cover->members + (geometry->is_lattice ? 0 : patch * cover->capacity);
}

bool mf_cover_load(const mf_geometry *geometry, int64_t patch, mf_stencil *stencil) {
  const mf_cover *cover = geometry->plan;
  const mf_patch *p = &cover->patches[patch];
  const bool changes = !geometry->is_lattice || stencil->count == 0;
  stencil->count = stencil->centres = p->count;
  memcpy(stencil->centre, p->centre, sizeof p->centre);
  stencil->zoom = p->zoom;
  if (!geometry->is_lattice) {
    memcpy(stencil->site, members_of(geometry, patch), sizeof(int32_t) * (size_t)p->count);
    mf_stencil_gather(stencil, &geometry->tree);
  } else if (changes) {
    for (int a = 0; a < 3; ++a)
      memcpy(stencil->x[a], cover->shared_x[a], sizeof(double) * (size_t)p->count);
  }
  return changes;
}

bool mf_cover_load_for_fit(const mf_geometry *geometry, int64_t patch, mf_stencil *stencil) {
  const mf_cover *cover = geometry->plan;
  const mf_patch *p = &cover->patches[patch];
  const bool changed = mf_cover_load(geometry, patch, stencil);
  stencil->honoured = p->honoured;
  stencil->scored = p->scored;
  stencil->growth = GROWTH;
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
