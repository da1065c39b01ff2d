/* Cuts a request into batches of nearby positions, and evaluates them in parallel. */
#include "base/parallel.h"
#include "field/batch.h"
#include "field/distributed/halo.h"
#include "field/frames/grid.h"

/* A batch fits the cache. Scattered positions are sorted a few million at a time. */
enum { BATCH = 4096, SORTED_RUN = 1 << 22, SORTED_LEAF = 128 };

typedef struct {
  const mf_field *field;
  const mf_output *outputs;
  int capacity;
  bool wants_errors;
  atomic_llong *replaced;

  const mf_grid *grid;
  const int64_t *corner; /* the numbers of its first node */
  int64_t tile[3], tiles[3];

  mf_tree sorted;
  int64_t first;
} request;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const request *r = job;
  int order = 0;
  for (int a = 0; a < r->field->array_count; ++a)
    order = mf_order_of(&r->outputs[a]) > order ? mf_order_of(&r->outputs[a]) : order;
  mf_batch *batch = mf_batch_create(context, arena, r->field, order, r->capacity);
  if (batch)
    batch->is_grid = r->grid != NULL;
  if (batch && r->wants_errors)
    mf_batch_prepare_errors(context, arena, batch);
  return batch;
}

/* A method that solves at every position gets small batches, to share work and cancel promptly. */
static int batch_size(const mf_field *field, int64_t count) {
  const mf_geometry *geometry = field->parts[0].geometry;
  int size = geometry->method->fit ? BATCH : BATCH / 16;
  if (!geometry->method->fit &&
      (mf_field_neighbors(field, 0) > 100 || geometry->options.radius > 0))
    size /= 16;
  return count < size ? (int)count : size;
}

static bool open_request(mf_context *context, const mf_field *field, const mf_output *outputs,
                         request *r) {
  *r = (request){.field = field, .outputs = outputs};
  if (!mf_begin(context) ||
      !mf_require(context, field && outputs, MF_INVALID_ARGUMENT, "The field or outputs are null."))
    return false;
  for (int a = 0; a < field->array_count; ++a)
    r->wants_errors |= outputs[a].standard_errors != NULL;
  if (r->wants_errors && !field->parts->geometry->method->find_standard_errors)
    return mf_fail(context, MF_INVALID_ARGUMENT,
                   "Only Spline Quasi Interpolant has standard errors.");
  r->replaced = mf_allocate_zeroed(context, field->part_count, sizeof *r->replaced);
  return r->replaced != NULL;
}

static void announce_outputs(const request *r, int64_t count) {
  const size_t d = (size_t)r->field->dimension;
  for (int a = 0; a < r->field->array_count; ++a) {
    const size_t bytes = sizeof(double) * (size_t)(count * r->field->arrays[a].components);
    mf_prefer_huge_pages(r->outputs[a].values, bytes);
    mf_prefer_huge_pages(r->outputs[a].gradients, bytes * d);
    mf_prefer_huge_pages(r->outputs[a].hessians, bytes * d * d);
    mf_prefer_huge_pages(r->outputs[a].valid, (size_t)count);
  }
}

static mf_status close_request(mf_context *context, request *r, int64_t count) {
  for (int64_t p = 0; r->replaced && !mf_failed(context) && p < r->field->part_count; ++p)
    mf_warn_of_safer_kernel(context, &r->field->parts[p], r->replaced[p], count, "neighborhoods");
  free(r->replaced);
  return mf_end(context);
}

static void evaluate_sorted(mf_context *context, void *job, void *scratch, int64_t begin,
                            int64_t end) {
  (void)context;
  const request *r = job;
  mf_batch *batch = scratch;
  batch->count = (int)(end - begin);
  for (int i = 0; i < batch->count; ++i) {
    for (int a = 0; a < 3; ++a)
      batch->x[a][i] = r->sorted.x[a][begin + i];
    batch->target[i] = r->first + r->sorted.source[begin + i];
  }
  mf_batch_evaluate(batch, r->outputs, r->replaced);
}

static void evaluate_run(mf_context *context, request *r, int32_t count, const double *points) {
  const int dimension = r->field->dimension;
  const mf_span whole = context->span;
  if (mf_tree_allocate(context, &r->sorted, count)) {
    for (int32_t i = 0; i < count; ++i) {
      for (int a = 0; a < 3; ++a)
        r->sorted.x[a][i] = a < dimension ? points[(r->first + i) * dimension + a] : 0;
      r->sorted.source[i] = i;
    }
    mf_enter_span(context, whole, 0, 0.1);
    if (count <= SORTED_LEAF || mf_tree_build(context, &r->sorted, SORTED_LEAF)) {
      mf_enter_span(context, whole, 0.1, 1);
      mf_parallel_for(context, (mf_loop){count, r->capacity, r, prepare, evaluate_sorted});
    }
  }
  mf_tree_free(&r->sorted);
}

static bool check_region(mf_context *context, const mf_field *field, int64_t count,
                         const double *points) {
  mf_box box = mf_box_empty();
  for (int64_t i = 0; field->whole->distribution && i < count; ++i)
    mf_box_add(&box, points + 3 * i);
  for (int a = 0; a < field->array_count; ++a)
    mf_check_region(context, field->arrays[a].geometry, &box);
  return !mf_failed(context);
}

bool mf_check_points(mf_context *context, int dimension, int64_t count, const double *points) {
  if (count < 0 || (count > 0 && !points))
    return mf_fail(context, MF_INVALID_ARGUMENT, "The points are null, or their count negative.");
  for (int64_t i = 0; i < count * dimension; ++i)
    if (!(fabs(points[i]) < 1e150))
      return mf_fail(context, MF_INVALID_DATA,
                     "Point %lld, at which the field is wanted, has a coordinate of %g. Remove it.",
                     (long long)(i / dimension), points[i]);
  return true;
}

mf_status mf_field_evaluate(mf_context *context, const mf_field *field, int64_t count,
                            const double *points, const mf_output *outputs) {
  request r;
  if (open_request(context, field, outputs, &r) &&
      mf_check_points(context, field->dimension, count, points) &&
      check_region(context, field, count, points)) {
    announce_outputs(&r, count);
    r.capacity = batch_size(field, count);
    for (; r.first < count && !mf_failed(context); r.first += SORTED_RUN) {
      const int64_t end = count - r.first < SORTED_RUN ? count : r.first + SORTED_RUN;
      context->span = (mf_span){(double)r.first / (double)count, (double)end / (double)count};
      evaluate_run(context, &r, (int32_t)(end - r.first), points);
    }
  }
  return close_request(context, &r, count);
}

static void add_nodes(const request *r, const int64_t lo[3], const int64_t hi[3], mf_batch *batch) {
  const mf_grid grid = *r->grid;
  int n = batch->count;
  for (int64_t k = lo[2]; k < hi[2]; ++k)
    for (int64_t j = lo[1]; j < hi[1]; ++j)
      for (int64_t i = lo[0]; i < hi[0]; ++i, ++n) {
        double x[3];
        mf_grid_node(&grid, r->corner[0] + i, r->corner[1] + j, r->corner[2] + k, x);
        for (int a = 0; a < 3; ++a)
          batch->x[a][n] = x[a];
        batch->target[n] = (k * grid.nodes[1] + j) * grid.nodes[0] + i;
      }
  batch->count = n;
}

/* A tile is listed in groups of 64 nodes, so that neighbours in the list are close. */
static void fill_tile(const request *r, int64_t tile, mf_batch *batch) {
  const int64_t deep = r->tile[2] > 1, group[3] = {8, deep ? 4 : 8, deep ? 2 : 1};
  int64_t lo[3], hi[3], at[3];
  for (int a = 0; a < 3; ++a) {
    lo[a] = tile % r->tiles[a] * r->tile[a];
    hi[a] = lo[a] + r->tile[a] < r->grid->nodes[a] ? lo[a] + r->tile[a] : r->grid->nodes[a];
    tile /= r->tiles[a];
  }
  batch->count = 0;
  for (at[2] = lo[2]; at[2] < hi[2]; at[2] += group[2])
    for (at[1] = lo[1]; at[1] < hi[1]; at[1] += group[1])
      for (at[0] = lo[0]; at[0] < hi[0]; at[0] += group[0]) {
        int64_t end[3];
        for (int a = 0; a < 3; ++a)
          end[a] = at[a] + group[a] < hi[a] ? at[a] + group[a] : hi[a];
        add_nodes(r, at, end, batch);
      }
  for (int a = r->field->dimension; a < 3; ++a)
    for (int i = 0; i < batch->count; ++i)
      batch->x[a][i] = 0;
}

static void evaluate_tiles(mf_context *context, void *job, void *batch, int64_t begin,
                           int64_t end) {
  const request *r = job;
  for (int64_t tile = begin; tile < end && !mf_failed(context); ++tile) {
    fill_tile(r, tile, batch);
    mf_batch_evaluate(batch, r->outputs, r->replaced);
  }
}

static bool check_subgrid(mf_context *context, const mf_field *field, const mf_grid *grid,
                          const int64_t *first) {
  if (!mf_require(context, first, MF_INVALID_ARGUMENT, "The first node's numbers are null."))
    return false;
  double corners[8][3];
  for (int c = 0; c < 8; ++c)
    mf_grid_node(grid, first[0] + (c & 1) * (grid->nodes[0] - 1),
                 first[1] + (c >> 1 & 1) * (grid->nodes[1] - 1),
                 first[2] + (c >> 2) * (grid->nodes[2] - 1), corners[c]);
  return check_region(context, field, 8, (double *)corners);
}

mf_status mf_field_evaluate_grid(mf_context *context, const mf_field *field, const mf_grid *grid,
                                 const mf_output *outputs) {
  return mf_field_evaluate_subgrid(context, field, grid, (int64_t[3]){0}, outputs);
}

mf_status mf_field_evaluate_subgrid(mf_context *context, const mf_field *field, const mf_grid *grid,
                                    const int64_t first[3], const mf_output *outputs) {
  request r;
  const int64_t count =
      open_request(context, field, outputs, &r) ? mf_grid_check(context, grid) : 0;
  if (count > 0 && check_subgrid(context, field, grid, first)) {
    announce_outputs(&r, count);
    /* Tiles as near to cubes of nodes as the grid allows. */
    r.grid = grid, r.corner = first;
    r.tile[0] = r.tile[1] = r.tile[2] = r.capacity = 1;
    for (int a = 0, stuck = 0; stuck < 3; a = (a + 1) % 3) {
      const bool grows = r.tile[a] < grid->nodes[a] && r.capacity < batch_size(field, count);
      r.tile[a] *= 1 + grows;
      r.capacity *= 1 + grows;
      stuck = grows ? 0 : stuck + 1;
    }
    for (int a = 0; a < 3; ++a)
      r.tiles[a] = (grid->nodes[a] + r.tile[a] - 1) / r.tile[a];
    const int64_t tiles = r.tiles[0] * r.tiles[1] * r.tiles[2];
    mf_parallel_for(context, (mf_loop){tiles, 1, &r, prepare, evaluate_tiles});
  }
  return close_request(context, &r, count);
}
