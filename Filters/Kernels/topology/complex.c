#include "topology/complex.h"

#include "base/containers/sets.h"
#include "field/frames/grid.h"

/* Edges are numbered in 32 bits, and a node of a volume has 7. */
enum { MAX_NODES = 300000000, BYTES_PER_NODE = 120 };

void mf_complex_destroy(mf_complex *c) {
  if (!c)
    return;
  for (int a = 0; a < 3; ++a)
    free(c->ticks[a]);
  mf_cloud_free(&c->vertices);
  mf_cells_free(&c->cells);
  mf_surface_destroy(c->surface);
  free(c);
}

int mf_complex_dimension(const mf_complex *c) { return c->dimension; }
const char *mf_complex_name(const mf_complex *c) { return mf_domain_form_name(c->form); }
int mf_complex_resolution(const mf_complex *c) { return c->resolution; }

mf_complex *mf_complex_begin(mf_context *context, mf_complex **result) {
  return MF_BEGIN_MAKING(context, result) ? mf_allocate_zeroed(context, 1, sizeof(mf_complex))
                                          : NULL;
}

mf_status mf_complex_finish(mf_context *context, mf_complex *made, mf_complex **result) {
  if (!made || mf_failed(context)) {
    mf_complex_destroy(made);
    return mf_end(context);
  }
  made->diagonal = mf_is_grid(made) ? mf_distance(mf_vertex_position(made, 0),
                                                  mf_vertex_position(made, made->count - 1))
                                    : made->vertices.size;
  *result = made;
  return mf_end(context);
}

bool mf_complex_make_grid(mf_context *context, int dimension, const double nodes[3],
                          mf_placement placement, mf_complex *c) {
  const double count = nodes[0] * nodes[1] * nodes[2];
  if (!mf_require(context, count <= MAX_NODES, MF_TOO_LARGE,
                  "The grid has %.3g nodes, and the limit is %d. Use a lower resolution.", count,
                  MAX_NODES) ||
      !mf_fits_machine(context, count * BYTES_PER_NODE, "The persistence of this grid"))
    return false;
  c->form = dimension == 3 ? MF_IN_VOLUME : MF_IN_PLANE;
  c->dimension = dimension, c->count = (int32_t)count, c->placement = placement;
  for (int a = 0; a < 3; ++a) {
    c->nodes[a] = (int32_t)nodes[a];
    c->ticks[a] = mf_allocate(context, c->nodes[a], sizeof(double));
    for (int32_t i = 0; c->ticks[a] && i < c->nodes[a]; ++i)
      c->ticks[a][i] = i;
  }
  return !mf_failed(context);
}

mf_status mf_complex_create_grid(mf_context *context, const mf_grid *grid, mf_complex **result) {
  mf_complex *c = mf_complex_begin(context, result);
  mf_frame frame;
  int64_t nodes[3];
  if (c && (c->given = mf_grid_check(context, grid)) > 0 &&
      mf_frame_of_grid(context, grid, &frame, nodes) &&
      mf_check_span(context, frame.rank, MF_DOMAIN_AUTOMATIC)) {
    mf_placement placement = {.origin = mf_vector_of(grid->origin)};
    for (int axis = 0, a = 0; axis < 3; ++axis)
      if (grid->nodes[axis] > 1)
        placement.axes[a++] = mf_vector_of(grid->step[axis]);
    mf_complex_make_grid(context, frame.rank,
                         (double[3]){(double)nodes[0], (double)nodes[1], (double)nodes[2]},
                         placement, c);
  }
  return mf_complex_finish(context, c, result);
}

bool mf_complex_make_cells(mf_context *context, int64_t point_count, const double *points,
                           int dimension, int64_t cell_count, const int64_t *corners,
                           mf_complex *c) {
  if (!mf_cells_weld(context, point_count, points, dimension + 1, cell_count, corners, &c->vertices,
                     &c->cells))
    return false;
  c->form = dimension == 3 ? MF_IN_VOLUME : MF_ON_MESH;
  c->dimension = dimension, c->count = c->vertices.tree.count;
  return mf_cells_link(context, c->count, &c->cells);
}

mf_status mf_complex_create_cells(mf_context *context, int64_t point_count, const double *points,
                                  int dimension, int64_t cell_count, const int64_t *corners,
                                  mf_complex **result) {
  mf_complex *c = mf_complex_begin(context, result);
  if (c &&
      mf_require(context, dimension == 2 || dimension == 3, MF_INVALID_ARGUMENT,
                 "The dimension is %d. Use 2 for triangles or 3 for tetrahedra.", dimension) &&
      mf_complex_make_cells(context, point_count, points, dimension, cell_count, corners, c))
    c->given = point_count;
  return mf_complex_finish(context, c, result);
}

int32_t *mf_compact_order(mf_context *context, const mf_complex *c) {
  int32_t *order = mf_sets_create(context, c->count), count = 0;
  if (!order || !mf_is_grid(c))
    return order;
  const int32_t *n = c->nodes, side = c->dimension == 3 ? 16 : 64;
  for (int32_t z = 0; z < n[2]; z += side)
    for (int32_t y = 0; y < n[1]; y += side)
      for (int32_t x = 0; x < n[0]; x += side)
        for (int32_t k = z; k < z + side && k < n[2]; ++k)
          for (int32_t j = y; j < y + side && j < n[1]; ++j)
            for (int32_t i = x; i < x + side && i < n[0]; ++i)
              order[count++] = (k * n[1] + j) * n[0] + i;
  return order;
}
