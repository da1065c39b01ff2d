/* On a full grid every stencil is the same block of nodes, so all patches share one matrix. */
#include "field/methods/blended/cover.h"

#include "field/distributed/halo.h"
#include "field/methods/blended/halving.h"

static double cells_along(const mf_box *box, int axis) {
  return mf_greater(ceil(mf_box_side(box, axis) / MF_CELL_STEPS), 1);
}

static int64_t cells_in(const mf_box *box) {
  return (int64_t)(cells_along(box, 0) * cells_along(box, 1) * cells_along(box, 2));
}

static double split_position(const mf_box *box, int axis) {
  return box->lo[axis] + MF_CELL_STEPS * floor(cells_along(box, axis) / 2);
}

static bool matters(const mf_geometry *g, const mf_box *cell) {
  return mf_cell_matters(g, cell, (double[3]){1, 1, 1});
}

static bool split_cells(mf_context *context, const mf_geometry *g, mf_cover *cover) {
  for (int64_t c = 0; c < cover->cell_count; ++c) {
    const mf_box box = cover->cells[c].box;
    const int axis = mf_box_split_axis(&box);
    if (cells_along(&box, axis) > 1 && matters(g, &box) &&
        !mf_cover_split(context, cover, c, axis, split_position(&box, axis)))
      return false;
  }
  return true;
}

/* Lists the block's nodes, with the ones in its middle first: they are the ones that are scored. */
static int list_block(const mf_geometry *g, const int width[3], double zoom, mf_cover *cover) {
  int scored = 0, count = 0;
  for (int middle = 1; middle >= 0; --middle) {
    scored = count;
    for (int n = 0; n < cover->capacity; ++n) {
      const int index[3] = {n % width[0], n / width[0] % width[1], n / (width[0] * width[1])};
      bool central = true;
      for (int a = 0; a < 3; ++a)
        central &= abs(2 * index[a] - (width[a] - 1)) <= (g->frame.rank < 3 ? 3 : 1);
      if (central != middle)
        continue;
      cover->members[count] =
          (int32_t)(index[0] + g->nodes[0] * (index[1] + g->nodes[1] * index[2]));
      for (int a = 0; a < 3; ++a)
        cover->shared_x[a][count] = (index[a] - 0.5 * (width[a] - 1)) * zoom;
      ++count;
    }
  }
  return scored;
}

static mf_patch patch_of(const mf_geometry *g, mf_box cell) {
  const mf_cover *cover = g->plan;
  const int *width = cover->width, margin = cover->margin;
  mf_patch patch = cover->like;
  const double overlap = margin < 2 ? 0.5 : 1;
  mf_patch_set_support(&patch, &cell, &g->box, (double[3]){overlap, overlap, overlap});
  int64_t corner = 0;
  for (int a = 2; a >= 0; --a) {
    const double first =
        mf_lesser(mf_greater(cell.lo[a] - margin, 0), (double)(g->nodes[a] - width[a]));
    patch.centre[a] = first + 0.5 * (width[a] - 1);
    corner = corner * g->nodes[a] + (int64_t)first;
  }
  patch.corner = (int32_t)corner;
  return patch;
}

/* Every patch is a trial. */
mf_patch mf_lattice_trial(const mf_geometry *g, int64_t trial) {
  mf_box cell = g->box;
  while (cells_in(&cell) > 1) {
    const int axis = mf_box_split_axis(&cell);
    mf_box lower = cell;
    lower.hi[axis] = split_position(&cell, axis);
    if (trial < cells_in(&lower))
      cell = lower;
    else
      trial -= cells_in(&lower), cell.lo[axis] = lower.hi[axis];
  }
  return patch_of(g, cell);
}

static bool place_patches(mf_context *context, const mf_geometry *g, mf_cover *cover) {
  mf_box read = mf_box_empty();
  for (mf_patch *patch = cover->patches; patch < cover->patches + cover->patch_count; ++patch) {
    *patch = matters(g, &patch->support) ? patch_of(g, patch->support)
                                         : (mf_patch){.support = mf_box_empty()};
    for (int a = 0; g->distribution && patch->count > 0 && a < 3; ++a) {
      read.lo[a] = mf_lesser(read.lo[a], patch->centre[a] - 0.5 * (cover->width[a] - 1));
      read.hi[a] = mf_greater(read.hi[a], patch->centre[a] + 0.5 * (cover->width[a] - 1));
    }
  }
  mf_cover_finish(cover);
  if (!mf_box_is_empty(&read))
    mf_request_halo_for_nodes(g, &read);
  mf_fetch_halo(context, g);
  return !mf_failed(context);
}

bool mf_cover_lattice(mf_context *context, mf_geometry *g, mf_cover *cover) {

  const int rank = g->frame.rank;
  const int neighbors =
      g->options.neighbors ? g->options.neighbors : (int)g->options.tuning.grid_neighbors[rank];
  int margin = 0;
  while (rank > 0 && (pow(MF_CELL_STEPS + 1 + 2 * margin, rank) < neighbors ||
                      MF_CELL_STEPS + 2 * margin < g->options.degree))
    ++margin;
  int *width = cover->width;
  double radius2 = 0;
  cover->capacity = 1;
  for (int a = 0; a < 3; ++a) {
    width[a] = (int)mf_lesser(MF_CELL_STEPS + 1 + 2 * margin, (double)g->nodes[a]);
    cover->capacity *= width[a];
    radius2 += 0.25 * (width[a] - 1) * (width[a] - 1);
  }
  cover->members = mf_allocate(context, cover->capacity, sizeof(int32_t));
  for (int a = 0; a < 3; ++a)
    cover->shared_x[a] = mf_allocate(context, cover->capacity, sizeof(double));
  if (mf_failed(context) || !mf_cover_add_cell(context, cover, &g->box) ||
      !split_cells(context, g, cover) || !mf_cover_make_patches(context, cover))
    return false;

  const double zoom = rank ? 1 / sqrt(radius2) : 1;
  const int scored = list_block(g, width, zoom, cover);
  cover->margin = margin;
  cover->like = (mf_patch){.zoom = zoom, .scored = (int16_t)scored};
  cover->like.count = cover->like.interpolated = (int16_t)cover->capacity;
  g->trials = cells_in(&g->box);
  g->samples_per_trial = scored;
  g->neighbors = cover->capacity;
  /* A node left out is no check on a polynomial that the rows beside it fix. */
  g->highest_degree = !mf_can_halve(g) ? 3 : 5 + (rank == 1);
  g->far_field = mf_far_field_around(&g->box, rank, (double[3]){0.5, 0.5, 0.5});
  return place_patches(context, g, cover);
}
